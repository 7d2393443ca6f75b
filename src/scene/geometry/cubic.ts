/** One cubic Bézier segment at a time. */

import type { Vec2 } from "../model.ts";

export type Cubic = readonly [number, number, number, number, number, number, number, number];

export interface Box {
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
  readonly top: number;
}

export const startOf = (c: Cubic): Vec2 => [c[0], c[1]];
export const endOf = (c: Cubic): Vec2 => [c[6], c[7]];
export const samePoint = (a: Vec2, b: Vec2): boolean => a[0] === b[0] && a[1] === b[1];
export const norm = (x: number, y: number): number => Math.sqrt(x * x + y * y);
export const distance = (a: Vec2, b: Vec2): number => norm(a[0] - b[0], a[1] - b[1]);
export const chordOf = (c: Cubic): Vec2 => [c[6] - c[0], c[7] - c[1]];
export const chordLength = (c: Cubic): number => norm(c[6] - c[0], c[7] - c[1]);

export function line([x0, y0]: Vec2, [x1, y1]: Vec2): Cubic {
  const [dx, dy] = [(x1 - x0) / 3, (y1 - y0) / 3];
  return [x0, y0, x0 + dx, y0 + dy, x1 - dx, y1 - dy, x1, y1];
}

export function reverse(c: Cubic): Cubic {
  return [c[6], c[7], c[4], c[5], c[2], c[3], c[0], c[1]];
}

/** The polar form of one coordinate. It is exact at the ends, and for a coordinate that does not vary. */
function blossom(c: Cubic, axis: number, r: number, s: number, t: number): number {
  const a = mix(c[axis], c[axis + 2], r);
  const b = mix(c[axis + 2], c[axis + 4], r);
  const d = mix(c[axis + 4], c[axis + 6], r);
  return mix(mix(a, b, s), mix(b, d, s), t);
}

function mix(a: number, b: number, t: number): number {
  return t === 1 ? b : a + (b - a) * t;
}

export function coordinateAt(c: Cubic, axis: number, t: number): number {
  return blossom(c, axis, t, t, t);
}

export function pointAt(c: Cubic, t: number): Vec2 {
  return [blossom(c, 0, t, t, t), blossom(c, 1, t, t, t)];
}

export function slopeAt(c: Cubic, axis: number, t: number): number {
  return 3 * (blossom(c, axis, t, t, 1) - blossom(c, axis, t, t, 0));
}

export function derivativeAt(c: Cubic, t: number): Vec2 {
  return [slopeAt(c, 0, t), slopeAt(c, 1, t)];
}

/** The part between two parameters. Neighbouring parts share their end point exactly. */
export function portion(c: Cubic, from: number, to: number): Cubic {
  return [
    blossom(c, 0, from, from, from),
    blossom(c, 1, from, from, from),
    blossom(c, 0, from, from, to),
    blossom(c, 1, from, from, to),
    blossom(c, 0, from, to, to),
    blossom(c, 1, from, to, to),
    blossom(c, 0, to, to, to),
    blossom(c, 1, to, to, to),
  ];
}

/** Moves the ends, and the inner control points in proportion, so that a straight segment stays straight. */
export function withEnds(c: Cubic, start: Vec2, end: Vec2): Cubic {
  const [ax, ay, bx, by] = [(start[0] - c[0]) / 3, (start[1] - c[1]) / 3, (end[0] - c[6]) / 3, (end[1] - c[7]) / 3];
  return [
    start[0],
    start[1],
    c[2] + (2 * ax + bx),
    c[3] + (2 * ay + by),
    c[4] + (ax + 2 * bx),
    c[5] + (ay + 2 * by),
    end[0],
    end[1],
  ];
}

/** The matrix [a c e; b d f], in SVG's order. */
export type Affine = readonly [number, number, number, number, number, number];

export function transform(p: Cubic, [a, b, c, d, e, f]: Affine): Cubic {
  const x = (i: number) => a * p[i] + c * p[i + 1] + e;
  const y = (i: number) => b * p[i] + d * p[i + 1] + f;
  return [x(0), y(0), x(2), y(2), x(4), y(4), x(6), y(6)];
}

/** The box of the control points, which holds the curve. */
export function hullBox(c: Cubic): Box {
  return {
    left: Math.min(c[0], c[2], c[4], c[6]),
    bottom: Math.min(c[1], c[3], c[5], c[7]),
    right: Math.max(c[0], c[2], c[4], c[6]),
    top: Math.max(c[1], c[3], c[5], c[7]),
  };
}

/** The parameters strictly inside the segment at which one coordinate turns back, in order. */
export function turningPoints(c: Cubic, axis: number): number[] {
  const [p, q, r] = [c[axis + 2] - c[axis], c[axis + 4] - c[axis + 2], c[axis + 6] - c[axis + 4]];
  if ((p >= 0 && q >= 0 && r >= 0) || (p <= 0 && q <= 0 && r <= 0)) return [];
  const discriminant = q * q - p * r;
  if (discriminant <= 0) return [];
  const stable = p - q + (p >= q ? 1 : -1) * Math.sqrt(discriminant);
  return [stable / (p - 2 * q + r), p / stable].filter((t) => t > 0 && t < 1).sort((a, b) => a - b);
}

/** How far the inner control points lie from the chord's line. */
export function bulge(c: Cubic): number {
  const [dx, dy] = [c[6] - c[0], c[7] - c[1]];
  const offset = (i: number) => Math.abs((c[i] - c[0]) * dy - (c[i + 1] - c[1]) * dx);
  return Math.max(offset(2), offset(4)) / norm(dx, dy);
}

/** The unsigned angle between two directions. */
export function angleBetween([ax, ay]: Vec2, [bx, by]: Vec2): number {
  return Math.abs(Math.atan2(ax * by - ay * bx, ax * bx + ay * by));
}

/** The legs of the control polygon that have a direction. */
export function legs(c: Cubic): Vec2[] {
  const all = [0, 2, 4].map((i): Vec2 => [c[i + 2] - c[i], c[i + 3] - c[i + 1]]);
  const negligible = 1e-7 * chordLength(c);
  return all.filter(([x, y]) => norm(x, y) > negligible);
}

/** An upper bound on the angle that the tangent sweeps. */
export function turning(c: Cubic): number {
  return legs(c).reduce((sum, leg, i, all) => (i === 0 ? 0 : sum + angleBetween(all[i - 1], leg)), 0);
}

/** The cubic that passes four points at the parameters 0, 1/3, 2/3 and 1. */
export function throughPoints(a: Vec2, b: Vec2, c: Vec2, d: Vec2): Cubic {
  const control = (p: number, q: number, r: number, s: number) => p + (18 * (q - p) - 9 * (r - p) + 2 * (s - p)) / 6;
  const [x1, y1] = [0, 1].map((axis) => control(a[axis], b[axis], c[axis], d[axis]));
  const [x2, y2] = [0, 1].map((axis) => control(d[axis], c[axis], b[axis], a[axis]));
  return [a[0], a[1], x1, y1, x2, y2, d[0], d[1]];
}

export function distanceToChord(point: Vec2, a: Vec2, b: Vec2): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy) || 0;
  const t = Math.min(1, Math.max(0, along));
  return distance(point, [a[0] + t * dx, a[1] + t * dy]);
}
