/** Lists of segments: the working form of an `Outline`. */

import type { Outline, Vec2 } from "../model.ts";
import {
  type Affine,
  type Box,
  type Cubic,
  coordinateAt,
  endOf,
  hullBox,
  line,
  portion,
  reverse,
  samePoint,
  startOf,
  transform,
  turning,
  turningPoints,
} from "./cubic.ts";

export type Path = readonly Cubic[];

/** What is wrong with a shape, before it is known which body has it. */
export class ShapeFault extends Error {
  /** The shape's key at fault. */
  readonly key: string;

  constructor(key: string, message: string) {
    super(message);
    this.key = key;
  }
}

export function toOutline(path: Path): Outline {
  const outline = new Float64Array(8 * path.length);
  for (const [i, segment] of path.entries()) outline.set(segment, 8 * i);
  return outline;
}

export function fromOutline(o: Outline): Path {
  const path: Cubic[] = [];
  for (let i = 0; i < o.length; i += 8)
    path.push([o[i], o[i + 1], o[i + 2], o[i + 3], o[i + 4], o[i + 5], o[i + 6], o[i + 7]]);
  return path;
}

export function reversePath(path: Path): Path {
  return path.map(reverse).reverse();
}

export function transformPath(path: Path, matrix: Affine): Path {
  return path.map((segment) => transform(segment, matrix));
}

export function translatePath(path: Path, [dx, dy]: Vec2): Path {
  return transformPath(path, [1, 0, 0, 1, dx, dy]);
}

/** A closed polygon. Repeated points are dropped. */
export function polygonPath(points: readonly Vec2[]): Path {
  return points
    .map((point, i) => line(point, points[(i + 1) % points.length]))
    .filter((c) => !samePoint(startOf(c), endOf(c)));
}

/** Cubic arcs of this angle stay within 1e-9 of the radius. */
const ARC_ANGLE = Math.PI / 16;

/** An arc of the unit circle. */
export function unitArc(from: number, sweep: number): Path {
  const count = Math.max(1, Math.ceil(Math.abs(sweep) / ARC_ANGLE - 1e-9));
  const handle = (4 / 3) * Math.tan(sweep / count / 4);
  // Rounding away the 1e-16 in cos(π/2) makes a full circle close exactly.
  const exact = (value: number) => (Math.abs(value) < 1e-15 ? 0 : value);
  const at = (i: number) => [Math.cos, Math.sin].map((project) => exact(project(from + (sweep * i) / count)));
  return Array.from({ length: count }, (_, i): Cubic => {
    const [[x0, y0], [x1, y1]] = [at(i), at(i + 1)];
    return [x0, y0, x0 - handle * y0, y0 + handle * x0, x1 + handle * y1, y1 - handle * x1, x1, y1];
  });
}

export function ellipsePath(a: number, b: number, [x, y]: Vec2 = [0, 0]): Path {
  return transformPath(unitArc(0, 2 * Math.PI), [a, 0, 0, b, x, y]);
}

/** The tightest box round the curves. */
export function boundsOf(path: Path): Box {
  const low = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  const high = [Number.NEGATIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const segment of path) {
    for (let axis = 0; axis < 2; axis++) {
      const extremes = turningPoints(segment, axis).map((t) => coordinateAt(segment, axis, t));
      low[axis] = Math.min(low[axis], segment[axis], segment[axis + 6], ...extremes);
      high[axis] = Math.max(high[axis], segment[axis], segment[axis + 6], ...extremes);
    }
  }
  return { left: low[0], bottom: low[1], right: high[0], top: high[1] };
}

export function extentOf({ left, bottom, right, top }: Box): number {
  return Math.max(right - left, top - bottom);
}

/** The size of the coordinates, which sets how coarsely they are rounded. */
export function magnitudeOf({ left, bottom, right, top }: Box): number {
  return Math.max(-left, -bottom, right, top);
}

export function boxesMeet(a: Box, b: Box, margin: number): boolean {
  return (
    a.left <= b.right + margin && b.left <= a.right + margin && a.bottom <= b.top + margin && b.bottom <= a.top + margin
  );
}

const GREATEST_TURN = Math.PI / 6;

/** Halves segments until none turns by more than 30°, and drops those without length. */
export function gentle(path: Path): Path {
  const pieces: Cubic[] = [];
  const add = (segment: Cubic, smallest: number): void => {
    const isClosed = samePoint(startOf(segment), endOf(segment));
    if (!isClosed && turning(segment) <= GREATEST_TURN) {
      pieces.push(segment);
    } else if (extentOf(hullBox(segment)) > smallest) {
      add(portion(segment, 0, 0.5), smallest);
      add(portion(segment, 0.5, 1), smallest);
    } else if (!isClosed) {
      // A cusp: no halving would straighten it.
      pieces.push(line(startOf(segment), endOf(segment)));
    }
  };
  for (const segment of path) {
    const box = hullBox(segment);
    add(segment, 1e-6 * extentOf(box) + 1e-13 * magnitudeOf(box));
  }
  return pieces;
}

export function rectanglePath({ left, bottom, right, top }: Box): Path {
  return polygonPath([
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ]);
}
