/**
 * Where gentle segments meet. A segment that turns by at most 30° is the graph of a function over any direction
 * within 45° of its chord, so each question here is about the zeros of a function of one variable.
 */

import type { Vec2 } from "../model.ts";
import type { Budget } from "./budget.ts";
import { bulge, type Cubic, chordLength, coordinateAt, norm, pointAt, slopeAt, transform } from "./cubic.ts";

/** The parameter between `low` and `high` at which a coordinate that is monotone there has the value `target`. */
export function parameterAt(c: Cubic, axis: number, target: number, low = 0, high = 1): number {
  const [first, last] = [coordinateAt(c, axis, low), coordinateAt(c, axis, high)];
  const fraction = (target - first) / (last - first);
  if (!(fraction > 0 && fraction < 1)) return fraction >= 1 ? high : low;
  let t = low + fraction * (high - low);
  for (let i = 0; i < 60; i++) {
    const miss = coordinateAt(c, axis, t) - target;
    const step = miss / slopeAt(c, axis, t);
    if (miss === 0 || Math.abs(step) < 1e-15) break;
    if (miss > 0 === last > first) high = t;
    else low = t;
    t = t - step > low && t - step < high ? t - step : (low + high) / 2;
  }
  return t;
}

function direction(c: Cubic): Vec2 {
  const length = chordLength(c);
  return [(c[6] - c[0]) / length, (c[7] - c[1]) / length];
}

/** The segment in a frame at `origin` whose first axis is the unit vector given. */
function inFrame(c: Cubic, origin: Vec2, [ux, uy]: Vec2): Cubic {
  return transform(transform(c, [1, 0, 0, 1, -origin[0], -origin[1]]), [ux, -uy, uy, ux, 0, 0]);
}

/** The parameter at which the segment passes `point` within `reach`, strictly between its ends. */
export function passing(c: Cubic, point: Vec2, reach: number): number | undefined {
  const [ux, uy] = direction(c);
  const [dx, dy] = [point[0] - c[0], point[1] - c[1]];
  if (Math.abs(ux * dy - uy * dx) > bulge(c) + reach) return undefined;
  const local = inFrame(c, point, [ux, uy]);
  if (local[0] >= 0 || local[6] <= 0) return undefined;
  const t = parameterAt(local, 0, 0);
  return Math.abs(coordinateAt(local, 1, t)) <= reach ? t : undefined;
}

/** Whether `q` keeps out of the strip round `p`'s chord that holds `p`. */
function clearOf(p: Cubic, q: Cubic, tolerance: number): boolean {
  const [dx, dy] = [p[6] - p[0], p[7] - p[1]];
  const width = (bulge(p) + tolerance) * norm(dx, dy);
  let sides = 0;
  for (let i = 0; i < 8; i += 2) {
    const offset = dx * (q[i + 1] - p[1]) - dy * (q[i] - p[0]);
    sides += offset > width ? 1 : offset < -width ? -1 : 0;
  }
  return Math.abs(sides) === 4;
}

interface Sample {
  /** On the first segment. */
  readonly t: number;
  /** The first segment's height above the second. */
  readonly gap: number;
  readonly widens: boolean;
}

const INTERVALS = 8;

/**
 * Points at which two segments cross or touch. Where they stay within `tolerance` up to an end of either, there is
 * none: that end is the point that they share.
 */
export function crossings(p: Cubic, q: Cubic, tolerance: number, budget: Budget): Vec2[] {
  budget.spend(2);
  if (clearOf(p, q, tolerance) || clearOf(q, p, tolerance)) return [];
  const [[px, py], [qx, qy]] = [direction(p), direction(q)];
  const sense = px * qx + py * qy < 0 ? -1 : 1;
  const length = norm(px + sense * qx, py + sense * qy);
  const bisector: Vec2 = [(px + sense * qx) / length, (py + sense * qy) / length];
  const [a, b] = [inFrame(p, [p[0], p[1]], bisector), inFrame(q, [p[0], p[1]], bisector)];
  const [from, to] = [Math.max(a[0], Math.min(b[0], b[6])), Math.min(a[6], Math.max(b[0], b[6]))];
  if (!(to - from > tolerance / 8)) return [];

  const sampleAt = (t: number): Sample => {
    budget.spend(10);
    const s = parameterAt(b, 0, coordinateAt(a, 0, t));
    const widens = steepness(a, t) > steepness(b, s);
    return { t, gap: coordinateAt(a, 1, t) - coordinateAt(b, 1, s), widens };
  };
  const [start, end] = [parameterAt(a, 0, from), parameterAt(a, 0, to)];
  const areStraight = Math.max(bulge(p), bulge(q)) < tolerance / 8;
  const samples = areStraight ? [sampleAt(start), sampleAt(end)] : sampleWithExtremes(sampleAt, start, end, tolerance);
  return zeros(samples, sampleAt, tolerance).map((t) => {
    const [x, y] = pointAt(p, t);
    // A crossing on an edge along an axis stays exactly on it, as that edge may lie on a mesh line.
    const isLevel = (axis: number) => q[axis] === q[axis + 2] && q[axis] === q[axis + 4] && q[axis] === q[axis + 6];
    return [isLevel(0) ? q[0] : x, isLevel(1) ? q[1] : y];
  });
}

/** Taken just inside the ends, where a segment may have no speed. */
function steepness(c: Cubic, t: number): number {
  const inside = Math.min(1 - 1e-6, Math.max(1e-6, t));
  return slopeAt(c, 1, inside) / slopeAt(c, 0, inside);
}

/** With the gap's extremes among the samples, two crossings cannot hide between neighbours. */
function sampleWithExtremes(sampleAt: (t: number) => Sample, start: number, end: number, tolerance: number): Sample[] {
  const even = Array.from({ length: INTERVALS + 1 }, (_, i) => sampleAt(start + ((end - start) * i) / INTERVALS));
  if (even.every(({ gap }) => Math.abs(gap) < tolerance / 2)) return even;
  return even.flatMap((sample, i) => {
    if (i === 0 || sample.widens === even[i - 1].widens) return [sample];
    let [low, high] = [even[i - 1], sample];
    for (let halving = 0; halving < 20; halving++) {
      const middle = sampleAt((low.t + high.t) / 2);
      if (middle.widens === low.widens) low = middle;
      else high = middle;
    }
    return [low, sample];
  });
}

function zeros(samples: readonly Sample[], sampleAt: (t: number) => Sample, tolerance: number): number[] {
  const found: number[] = [];
  let apart: Sample | undefined;
  let closest: Sample | undefined;
  for (const sample of samples) {
    if (Math.abs(sample.gap) <= tolerance) {
      if (!closest || Math.abs(sample.gap) < Math.abs(closest.gap)) closest = sample;
      continue;
    }
    if (apart && apart.gap > 0 !== sample.gap > 0) found.push(zeroBetween(apart, sample, sampleAt, tolerance));
    else if (apart && closest) found.push(closest.t);
    [apart, closest] = [sample, undefined];
  }
  return found;
}

/** Secant steps, which end at once for straight segments, alternate with halvings, which always end. */
function zeroBetween(low: Sample, high: Sample, sampleAt: (t: number) => Sample, tolerance: number): number {
  for (let i = 0; ; i++) {
    const next = sampleAt(low.t + (high.t - low.t) * (i % 2 === 0 ? low.gap / (low.gap - high.gap) : 0.5));
    if (Math.abs(next.gap) < 1e-5 * tolerance || high.t - low.t < 1e-15) return next.t;
    if (next.gap > 0 === low.gap > 0) low = next;
    else high = next;
  }
}
