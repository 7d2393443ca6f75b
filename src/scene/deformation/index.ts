/** Compiles a body's `deformation`. */

import { InputError } from "../../errors.ts";
import { chordLength, distance, endOf, norm, startOf } from "../geometry/cubic.ts";
import { boundsOf, extentOf, fromOutline, type Path, toOutline, translatePath } from "../geometry/path.ts";
import type { Deformation, DeformedShape, Model, Vec2 } from "../model.ts";
import { sampleTimes } from "../sampling.ts";
import type { Solid } from "../solid.ts";
import { significant } from "../wording.ts";
import { Displacement, sample } from "./displacement.ts";
import { massPointsOf } from "./mass-points.ts";
import { ShapesInTime } from "./shapes-in-time.ts";
import { subdivide } from "./subdivide.ts";

/**
 * How closely the outline follows the formula, and the longest that a segment may be, as shares of the shape's extent.
 */
const TOLERANCE = 2e-6;
const LONGEST = 1 / 8;

/** Where an axis lies in a shape's frame: the direction away from it, and the centroid's distance from it. */
export interface OwnAxis {
  readonly outward: Vec2;
  readonly distance: number;
}

export function compileDeformation(
  source: readonly [number | string, number | string],
  key: string,
  solid: Solid,
  run: Pick<Model, "time">,
  about?: OwnAxis,
): Deformation {
  const { centroid, thickness, middle, periods } = solid;
  const own = translatePath(solid.own, [-centroid[0], -centroid[1]]);
  const field = new Displacement(
    source,
    key,
    [0, 1].map((axis) => ownCoordinate(solid, axis)),
  );
  const varies = field.value.some((value) => value.variesInTime);
  const times = sampleTimes(run, varies);
  const extent = extentOf(boundsOf(own));
  for (const axis of [0, 1]) if (periods[axis] > 0) checkRepeats(field, solid, axis, times, key);
  // The two faces of a line in a union are followed apart, and must not cross.
  const tolerance = thickness > 0 && !middle ? thickness / 4 : TOLERANCE * extent;
  const path = subdivide(middle ?? solid.path, field, times, tolerance, LONGEST * extent);
  const mass = massPointsOf(toOutline(own), (x, y) =>
    about ? about.outward[0] * x + about.outward[1] * y + about.distance : 1,
  );
  const shapes = new ShapesInTime(
    { path, thickness, isLine: middle !== undefined, mass, outward: about?.outward },
    field,
  );
  if (shapes.start.fault) throw InputError.at(key, `at t = 0 ${shapes.start.fault}`);
  const samples = times.map((time) => ({ time, shape: shapes.at(time) })).filter(({ shape }) => !shape.fault);
  const speed = Math.max(...samples.map(({ shape }) => shape.speed));
  const moment = 1e-6 * (run.time?.end ?? 0);
  const accelerations = samples.map(
    ({ time, shape }) => greatestChange(shape.rate, shapes.at(time + moment).rate) / moment || 0,
  );
  return {
    at: (time) => shapes.at(time),
    moves: varies,
    rate: field.rate,
    speed,
    radius: Math.max(...samples.map(({ shape }) => shape.radius)),
    ownRadius: Math.max(...samples.map(({ shape }) => reachFrom(shape.centre, shape.outline))),
    frequency: Math.min(Math.max(...accelerations) / speed || 0, 1 / moment),
    wavelength: wavelengthOf(samples.map(({ shape }) => shape)),
  };
}

/** The furthest that a point of one outline lies from the same point of another. */
export function greatestChange(from: Float64Array, to: Float64Array): number {
  let most = 0;
  for (let k = 0; k < from.length; k += 8) most = Math.max(most, norm(to[k] - from[k], to[k + 1] - from[k + 1]));
  return most;
}

function reachFrom([x, y]: Vec2, outline: Float64Array): number {
  return fromOutline(outline).reduce((most, c) => Math.max(most, norm(c[0] - x, c[1] - y)), 0);
}

/** A shape that spans a periodic box is deformed alike in each period. */
function ownCoordinate({ centroid, periods, own }: Solid, axis: number): (place: number) => number {
  const period = periods[axis];
  const start = boundsOf(own)[axis === 0 ? "left" : "bottom"];
  return (place) => {
    const inOwn = place + centroid[axis];
    return period > 0 ? inOwn - period * Math.floor((inOwn - start) / period) : inOwn;
  };
}

function checkRepeats(
  field: Displacement,
  { own, periods }: Solid,
  axis: number,
  times: readonly number[],
  key: string,
): void {
  const bounds = boundsOf(own);
  const corner: Vec2 = [bounds.left, bounds.bottom];
  const across = axis === 0 ? [bounds.bottom, bounds.top] : [bounds.left, bounds.right];
  const at = (shift: number, time: number) => {
    const lists = [Float64Array.of(corner[axis] + shift, corner[axis] + shift), Float64Array.from(across)];
    return sample(field.value, [lists[axis], lists[1 - axis]], time).flatMap((list) => [...list]);
  };
  for (const time of times) {
    const [first, second] = [at(0, time), at(periods[axis], time)];
    if (!first.some((value, k) => Math.abs(value - second[k]) > 1e-4 * periods[axis])) continue;
    throw InputError.at(
      key,
      `tears a surface that spans the periodic box: at t = ${significant(time, 6)} it differs at the two ends. Make it repeat every ${periods[axis]} along ${"xy"[axis]}.`,
    );
  }
}

/** That of the wave whose slope is as large against its size as that of the surface's velocity: a Rayleigh quotient. */
function wavelengthOf(shapes: readonly DeformedShape[]): number {
  let [slopes, squares] = [0, 0];
  for (const { outline, rate } of shapes) {
    const [lengths, rates]: [number[], Path] = [fromOutline(outline).map(chordLength), fromOutline(rate)];
    const total = lengths.reduce((sum, length) => sum + length, 0);
    const [u, v] = [0, 1].map((axis) => rates.reduce((sum, c, k) => sum + lengths[k] * c[axis], 0) / total);
    for (const [k, c] of rates.entries()) {
      slopes += distance(startOf(c), endOf(c)) ** 2 / Math.max(lengths[k], 1e-3 * total);
      squares += lengths[k] * distance(startOf(c), [u, v]) ** 2;
    }
  }
  return slopes > 0 ? 2 * Math.PI * Math.sqrt(squares / slopes) : Number.POSITIVE_INFINITY;
}
