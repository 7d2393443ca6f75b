/** Fits cubics to the boundary of a region, given points in order along it. */

import type { Budget } from "../../geometry/budget.ts";
import { passing } from "../../geometry/crossings.ts";
import {
  type Cubic,
  distance,
  distanceToChord,
  line,
  pointAt,
  samePoint,
  throughPoints,
  turning,
} from "../../geometry/cubic.ts";
import type { Path } from "../../geometry/path.ts";
import type { Vec2 } from "../../model.ts";
import { boundaryBetween, type Inside } from "./contour.ts";

const CHECKED_PARAMETERS = [0.13, 0.5, 0.87];
const DEEPEST_SPLIT = 100;

/**
 * The first pass closes in on each corner by halving, and so leaves a point on it. The second splits at the point
 * farthest from each chord, which is such a corner, and spans what the halving left behind.
 */
export function fitLoop(inside: Inside, points: readonly Vec2[], tolerance: number, budget: Budget): Path {
  const refined = new Fitter(inside, tolerance / 8, budget).fitLoop(points).points;
  return new Fitter(inside, tolerance, budget).fitLoop(refined).path;
}

class Fitter {
  readonly path: Cubic[] = [];
  /** The given points, and those found between them. */
  readonly points: Vec2[] = [];
  private readonly inside: Inside;
  private readonly tolerance: number;
  private readonly budget: Budget;

  constructor(inside: Inside, tolerance: number, budget: Budget) {
    this.budget = budget;
    this.inside = inside;
    this.tolerance = tolerance;
  }

  fitLoop(points: readonly Vec2[]): this {
    if (points.length < 3) return this;
    const start = indexOfGreatest(points, (point) => distance(point, points[0]));
    const loop = [...points.slice(start), ...points.slice(0, start + 1)];
    const opposite = indexOfGreatest(loop, (point) => distance(point, loop[0]));
    this.fit(loop.slice(0, opposite + 1), 0);
    this.fit(loop.slice(opposite), 0);
    return this;
  }

  private fit(stretch: readonly Vec2[], depth: number): void {
    const [a, b] = [stretch[0], stretch[stretch.length - 1]];
    if (stretch.length === 1 || (stretch.length === 2 && samePoint(a, b))) return;
    this.budget.spend(100 + 5 * stretch.length);
    const curve = samePoint(a, b) ? undefined : this.span(stretch);
    const parts = curve || depth > DEEPEST_SPLIT ? [] : this.split(stretch);
    for (const part of parts) this.fit(part, depth + 1);
    if (parts.length > 0) return;
    this.path.push(curve ?? line(a, b));
    for (const point of stretch.slice(0, -1)) this.points.push(point);
  }

  /** One segment within the tolerance of the whole stretch, if there is one. */
  private span(stretch: readonly Vec2[]): Cubic | undefined {
    const [a, b] = [stretch[0], stretch[stretch.length - 1]];
    const chord = line(a, b);
    const normal = leftNormal(a, b);
    const isEnd = (point: Vec2) => Math.min(distance(point, a), distance(point, b)) <= 2 * this.tolerance;
    if (distance(a, b) <= 2 * this.tolerance && stretch.every(isEnd)) return chord;
    const follows = (curve: Cubic) =>
      CHECKED_PARAMETERS.every((t) => this.straddles(pointAt(curve, t), normal)) &&
      stretch.every((point) => isEnd(point) || passing(curve, point, this.tolerance) !== undefined);
    if (follows(chord)) return chord;
    const [p, q] = [1 / 3, 2 / 3].map((t) => this.project(pointAt(chord, t), normal, distance(a, b) / 8));
    const curve = p && q && throughPoints(a, p, q, b);
    return curve && turning(curve) <= Math.PI / 6 && follows(curve) ? curve : undefined;
  }

  private split(stretch: readonly Vec2[]): Vec2[][] {
    const [a, b] = [stretch[0], stretch[stretch.length - 1]];
    if (stretch.length === 2) {
      // The tip of a sharp wedge is many chords away.
      const middle = this.project([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], leftNormal(a, b), 32 * distance(a, b));
      return middle
        ? [
            [a, middle],
            [middle, b],
          ]
        : [];
    }
    const at = 1 + indexOfGreatest(stretch.slice(1, -1), (point) => distanceToChord(point, a, b));
    return [stretch.slice(0, at + 1), stretch.slice(at)];
  }

  private straddles([x, y]: Vec2, [nx, ny]: Vec2): boolean {
    const step = this.tolerance;
    return this.inside(x + step * nx, y + step * ny) && !this.inside(x - step * nx, y - step * ny);
  }

  /** The nearest point of the boundary along the normal, with the inside on the normal's side. */
  private project(from: Vec2, [nx, ny]: Vec2, reach: number): Vec2 | undefined {
    const startsInside = this.inside(...from);
    let near = from;
    for (let step = Math.min(this.tolerance, reach); step <= reach; step *= 2) {
      const signed = startsInside ? -step : step;
      const far: Vec2 = [from[0] + signed * nx, from[1] + signed * ny];
      if (this.inside(...far) !== startsInside) {
        const [inner, outer] = startsInside ? [near, far] : [far, near];
        return boundaryBetween(this.inside, inner, outer, this.tolerance / 1000);
      }
      near = far;
    }
    return undefined;
  }
}

function leftNormal(a: Vec2, b: Vec2): Vec2 {
  const length = distance(a, b);
  return [(a[1] - b[1]) / length, (b[0] - a[0]) / length];
}

function indexOfGreatest(points: readonly Vec2[], measure: (point: Vec2) => number): number {
  const measures = points.map(measure);
  return measures.reduce((best, value, i) => (value > measures[best] ? i : best), 0);
}
