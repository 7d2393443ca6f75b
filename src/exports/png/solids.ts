import type { Model, Vec2 } from "../../scene/model.ts";
import { flattenOutline, placeOutline } from "../../scene/placement.ts";
import type { BodyState } from "../../solver/result.ts";

const LINES_PER_PIXEL = 4;

/** Where the centroid appears along an axis, from the box's corner: between periodic walls, once in each period. */
function places(model: Model, position: Vec2, axis: 0 | 1): number[] {
  const offset = position[axis] - model.origin[axis];
  if (model.walls[axis === 0 ? "left" : "bottom"].kind !== "periodic") return [offset];
  const period = model.size[axis];
  return [-1, 0, 1].map((copy) => offset + period * (copy - Math.floor(offset / period)));
}

/** The share of each pixel that is solid, rows from the bottom. It follows the outlines, so corners stay sharp. */
export function solidCoverage(
  model: Model,
  bodies: readonly Pick<BodyState, "position" | "angle" | "retired">[],
  width: number,
  height: number,
): Float32Array {
  const lines = height * LINES_PER_PIXEL;
  const crossings = Array.from({ length: lines }, (): { x: number; enters: number }[] => []);
  const addChord = (x0: number, y0: number, x1: number, y1: number): void => {
    const [from, to] = [y0, y1].map((y) => (y / model.size[1]) * lines - 0.5);
    const end = Math.min(lines, Math.ceil(Math.max(from, to)));
    for (let line = Math.max(0, Math.ceil(Math.min(from, to))); line < end; line++) {
      const x = ((x0 + ((x1 - x0) * (line - from)) / (to - from)) / model.size[0]) * width;
      // The solid is on the outline's left, so a scan to the right enters it where the outline runs down.
      crossings[line].push({ x: Math.min(Math.max(x, 0), width), enters: to < from ? 1 : -1 });
    }
  };

  let solidsFarAway = 0;
  model.bodies.forEach((body, index) => {
    const { position, angle, retired } = bodies[index];
    if (retired) return;
    if (body.fluidInside) solidsFarAway++;
    const chords = flattenOutline(placeOutline(body.outline, [0, 0], angle)).flatMap((loop) =>
      loop.map((point, k) => [point, loop[(k + 1) % loop.length]]),
    );
    for (const x of places(model, position, 0)) {
      for (const y of places(model, position, 1)) {
        for (const [a, b] of chords) addChord(x + a[0], y + a[1], x + b[0], y + b[1]);
      }
    }
  });

  const coverage = new Float32Array(width * height);
  crossings.forEach((row, line) => {
    const start = Math.floor(line / LINES_PER_PIXEL) * width;
    let [solids, from] = [solidsFarAway, 0];
    for (const { x, enters } of [...row.sort((a, b) => a.x - b.x), { x: width, enters: 0 }]) {
      for (let pixel = Math.floor(from); solids > 0 && pixel < x; pixel++) {
        coverage[start + pixel] += (Math.min(x, pixel + 1) - Math.max(from, pixel)) / LINES_PER_PIXEL;
      }
      solids += enters;
      from = x;
    }
  });
  return coverage;
}
