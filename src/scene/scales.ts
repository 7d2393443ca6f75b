/** Rough sizes of a flow, from its scene alone. They change with the units exactly as a speed and a length do. */

import { InputError } from "../errors.ts";
import { type BodyModel, type Model, SIDES, type Vec2, type VectorValue } from "./model.ts";
import { placeOutline } from "./placement.ts";

/** The part of a model that sets its scales: all but the mesh and the method. */
export type Setting = Pick<
  Model,
  "origin" | "size" | "viscosity" | "density" | "force" | "gravity" | "walls" | "bodies" | "time"
>;

/** Density × speed × length / viscosity, with the two scales below. */
export function reynoldsNumber(model: Setting): number {
  return (model.density * characteristicSpeed(model) * characteristicLength(model)) / model.viscosity;
}

/** The largest body's diameter, or without bodies the box's shorter side, which also caps it. */
export function characteristicLength({ size, bodies }: Setting): number {
  const solids = bodies.filter((body) => !body.fluidInside);
  const diameters = (solids.length > 0 ? solids : bodies).map((body) => 2 * body.radius);
  return Math.min(...size, diameters.length > 0 ? Math.max(...diameters) : Number.POSITIVE_INFINITY);
}

/** The greatest speed that walls, bodies, force or gravity are likely to cause. Zero when nothing drives a flow. */
export function characteristicSpeed(model: Setting): number {
  const bodySpeeds = model.bodies.flatMap((body) => [
    rigidSpeed(body, model),
    surfaceSpeed(body, model),
    fallSpeed(body, model),
  ]);
  return Math.max(wallSpeed(model), forcedSpeed(model), ...bodySpeeds);
}

function fractions(intervals: number): number[] {
  return Array.from({ length: intervals + 1 }, (_, i) => i / intervals);
}

/** Spread by the golden ratio, so that no period of an oscillation falls between them. */
const TIME_FRACTIONS = [0, 0.5, 1, ...fractions(20).map((_, i) => ((i + 1) * 0.6180339887498949) % 1)];

/** The greatest of `sample` over the run. A value that is not finite is left for the solver to report, if it meets it. */
function greatestInTime({ time }: Setting, varies: boolean, sample: (t: number) => number): number {
  let greatest = 0;
  for (const t of time && varies ? TIME_FRACTIONS.map((fraction) => fraction * time.end) : [0]) {
    try {
      greatest = Math.max(greatest, sample(t));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return greatest;
}

function magnitudes(model: Setting, [u, v]: VectorValue, points: readonly Vec2[]): number[] {
  return (u.variesInSpace || v.variesInSpace ? points : points.slice(0, 1)).map(([x, y]) =>
    greatestInTime(model, u.variesInTime || v.variesInTime, (t) => Math.hypot(u.at(x, y, t), v.at(x, y, t))),
  );
}

function inBox({ origin, size }: Setting, across: number, up: number): Vec2 {
  return [origin[0] + across * size[0], origin[1] + up * size[1]];
}

function wallSpeed(model: Setting): number {
  const speeds = SIDES.flatMap((side) => {
    const wall = model.walls[side];
    if (wall.kind !== "velocity") return [];
    const level = side === "right" || side === "top" ? 1 : 0;
    const isUpright = side === "left" || side === "right";
    const points = fractions(32).map((along) => (isUpright ? inBox(model, level, along) : inBox(model, along, level)));
    return magnitudes(model, wall.velocity, points);
  });
  return Math.max(0, ...speeds);
}

function rigidSpeed(body: BodyModel, model: Setting): number {
  const offset = Math.hypot(...body.pivot);
  const [u, v, spin] = body.motion.map((freedom, i) => {
    if (freedom.kind === "fixed") return 0;
    if (freedom.kind === "driven") {
      return greatestInTime(model, freedom.velocity.variesInTime, (t) => Math.abs(freedom.velocity.at(0, 0, t)));
    }
    const inertia =
      (1 + (model.density * body.area) / body.mass) * (i < 2 ? body.mass : body.inertia + body.mass * offset ** 2);
    const released = Math.abs(freedom.rest) * Math.sqrt(freedom.stiffness / inertia);
    return Math.hypot(model.time ? body.velocity[i] : 0, released);
  });
  return Math.max(Math.hypot(u, v), spin * (body.radius + offset));
}

function surfaceSpeed(body: BodyModel, model: Setting): number {
  if (!body.surfaceVelocity) return 0;
  const outline = body.surfaceFrame === "body" ? body.outline : placeOutline(body.outline, body.position, body.angle);
  const starts = fractions(32).map((fraction) => 8 * Math.floor(fraction * (outline.length / 8 - 1)));
  return Math.max(
    ...magnitudes(
      model,
      body.surfaceVelocity,
      starts.map((i): Vec2 => [outline[i], outline[i + 1]]),
    ),
  );
}

/** The least of the viscous and the inertial terminal speed, and of free fall through the box or the run. */
function fallSpeed(body: BodyModel, { gravity, density, viscosity, size, time }: Setting): number {
  const [freeX, freeY, freeAngle] = body.motion.map(({ kind }) => kind === "free");
  const swing = freeAngle ? 2 * Math.hypot(...body.pivot) : 0;
  const pull = swing > 0 ? Math.hypot(...gravity) : Math.hypot(freeX ? gravity[0] : 0, freeY ? gravity[1] : 0);
  const weight = Math.abs(body.mass - density * body.area) * pull;
  const terminal = Math.min(weight / (4 * Math.PI * viscosity), Math.sqrt(weight / (density * body.radius)));
  if (!time || weight === 0) return terminal;
  const acceleration = weight / (body.mass + density * body.area);
  const drop = freeX || freeY ? Math.max(...size) : swing;
  return Math.min(terminal, Math.sqrt(2 * acceleration * drop), acceleration * time.end);
}

/** The least of Poiseuille flow, of the speed at which pressure drag takes up the force, and of free acceleration. */
function forcedSpeed(model: Setting): number {
  const { force, size, walls, viscosity, density, time, bodies } = model;
  if (!force) return 0;
  const centres = fractions(7).map((fraction) => (7 * fraction + 0.5) / 8);
  const samples = magnitudes(
    model,
    force,
    centres.flatMap((across) => centres.map((up) => inBox(model, across, up))),
  );
  const strength = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  if (strength === 0) return 0;
  const [openX, openY] = [walls.left, walls.bottom].map(({ kind }) => kind === "periodic" || kind === "outflow");
  const width = openX === openY ? Math.min(...size) : size[openX ? 1 : 0];
  const isClearChannel = (openX || openY) && bodies.length === 0;
  return Math.min(
    (strength * width * width) / (8 * viscosity),
    isClearChannel
      ? Number.POSITIVE_INFINITY
      : Math.sqrt((2 * strength * size[0] * size[1]) / (density * characteristicLength(model))),
    time ? (strength * time.end) / density : Number.POSITIVE_INFINITY,
  );
}
