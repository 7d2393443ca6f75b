/** Puts outlines where a body is, for drawing and for geometry. Imports only types, so it costs a bundle nothing. */

import type { BodyModel, Outline, Vec2 } from "./model.ts";

export function rotate([x, y]: Vec2, angle: number): Vec2 {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return [cos * x - sin * y, sin * x + cos * y];
}

/** The outline turned by `angle` about its origin, which is then moved to `position`. */
export function placeOutline(outline: Outline, position: Vec2, angle: number): Outline {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const placed = new Float64Array(outline.length);
  for (let i = 0; i < outline.length; i += 2) {
    placed[i] = position[0] + (cos * outline[i] - sin * outline[i + 1]);
    placed[i + 1] = position[1] + (sin * outline[i] + cos * outline[i + 1]);
  }
  return placed;
}

/** A body's outline at a time, about the `position` that results give it and at angle zero. */
export function outlineAt({ outline, deformation }: BodyModel, time: number): Outline {
  const shape = deformation?.at(time);
  return shape ? placeOutline(shape.outline, [-shape.centre[0], -shape.centre[1]], 0) : outline;
}

/**
 * One polygon for each loop, with the solid on its left and its first point not repeated.
 * @param tolerance How far a polygon may stray from the curve. By default, 1/10,000 of the outline's extent.
 */
export function flattenOutline(outline: Outline, tolerance: number = 1e-4 * extent(outline)): [number, number][][] {
  const loops: [number, number][][] = [];
  let loop: [number, number][] = [];
  for (let i = 0; i < outline.length; i += 8) {
    const [x0, y0, x1, y1, x2, y2, x3, y3] = outline.subarray(i, i + 8);
    const bend = Math.max(
      Math.hypot(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2),
      Math.hypot(x1 - 2 * x2 + x3, y1 - 2 * y2 + y3),
    );
    const chords = Math.min(256, Math.ceil(Math.sqrt((0.75 * bend) / tolerance)));
    loop.push([x0, y0]);
    for (let k = 1; k < chords; k++) {
      const [t, s] = [k / chords, 1 - k / chords];
      const [a, b, c, d] = [s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t];
      loop.push([a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3]);
    }
    const isClosed = x3 === loop[0][0] && y3 === loop[0][1];
    if (isClosed || x3 !== outline[i + 8] || y3 !== outline[i + 9]) {
      if (!isClosed) loop.push([x3, y3]);
      loops.push(loop);
      loop = [];
    }
  }
  return loops;
}

function extent(outline: Outline): number {
  let reach = 0;
  for (let i = 0; i < outline.length; i++) reach = Math.max(reach, Math.abs(outline[i] - outline[i % 2]));
  return reach;
}
