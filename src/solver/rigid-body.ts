import { greatestChange } from "../scene/deformation/index.ts";
import type { BodyModel, Value, Vec2 } from "../scene/model.ts";
import { rotate } from "../scene/placement.ts";

/** The components of a pose, a velocity or a load: along x, along y, and about the pivot. */
export type Triple = readonly [number, number, number];

export const AT_REST: Triple = [0, 0, 0];

export function triple(component: (k: number) => number): Triple {
  return [component(0), component(1), component(2)];
}

/** A body's pivot and angle, and their rates, now and a step ago. */
export interface Motion {
  readonly pose: Triple;
  readonly velocity: Triple;
  readonly olderAngle: number;
  readonly olderVelocity: Triple;
}

/** A time derivative as `now`·new − `last`·last − `older`·older. */
export interface Weights {
  readonly now: number;
  readonly last: number;
  readonly older: number;
}

export const STEADY: Weights = { now: 0, last: 0, older: 0 };

/** BDF2 for a step that is `ratio` times the last one; backward Euler when `ratio` is 0. */
export function backwardDifference(step: number, ratio: number): Weights {
  const older = -(ratio * ratio) / ((1 + ratio) * step);
  const last = (1 + ratio) / step;
  return { now: last + older, last, older };
}

/** The vector from the pivot to the centroid that the shape has without its deformation. */
export function centroidArm({ pivot }: BodyModel, angle: number): Vec2 {
  return rotate([-pivot[0], -pivot[1]], angle);
}

/** The vector from the pivot to the centre of mass. */
export function massArm(body: BodyModel, angle: number, time: number): Vec2 {
  const [x, y] = body.deformation?.at(time).centre ?? [0, 0];
  return rotate([x - body.pivot[0], y - body.pivot[1]], angle);
}

/** The velocity of the centre of mass. */
export function massVelocity(body: BodyModel, angle: number, velocity: Triple, time: number): Vec2 {
  const arm = massArm(body, angle, time);
  const drift = rotate(body.deformation?.at(time).centreRate ?? [0, 0], angle);
  return [velocity[0] - velocity[2] * arm[1] + drift[0], velocity[1] + velocity[2] * arm[0] + drift[1]];
}

export function startPose(body: BodyModel): Triple {
  const arm = centroidArm(body, body.angle);
  return [body.position[0] - arm[0], body.position[1] - arm[1], body.angle];
}

/** Greatest distance from the pivot to the outline, or a little more. */
export function swingRadius(body: BodyModel): number {
  return (body.deformation?.radius ?? body.radius) + Math.hypot(...body.pivot);
}

/** The most that a point of the outline moves between two poses. */
export function travel(body: BodyModel, from: Triple, to: Triple): number {
  return Math.hypot(to[0] - from[0], to[1] - from[1]) + Math.abs(to[2] - from[2]) * swingRadius(body);
}

/** The most that a point of the outline moves by the deformation between two times. */
export function deformationTravel({ deformation }: BodyModel, from: number, to: number): number {
  return deformation ? greatestChange(deformation.at(from).outline, deformation.at(to).outline) || 0 : 0;
}

/** The greatest speed of a point of the outline, or a little more. */
export function outlineSpeed(body: BodyModel, velocity: Triple, time: number): number {
  return travel(body, AT_REST, velocity) + (body.deformation?.at(time).speed ?? 0);
}

/** The prescribed components at `time`, and the free ones from `free`. */
export function velocityAt(body: BodyModel, time: number, free: Triple): Triple {
  return triple((k) => {
    const freedom = body.motion[k];
    if (freedom.kind === "free") return free[k];
    return freedom.kind === "driven" ? freedom.velocity.at(0, 0, time) : 0;
  });
}

/** One step of a body. `implicitness` is the share of the new velocity in its displacement: ½ or 1. */
export interface Stride {
  readonly time: number;
  readonly step: number;
  /** The length of the step before it. */
  readonly lastStep: number;
  readonly implicitness: number;
}

export function nextPose(
  body: BodyModel,
  motion: Motion,
  velocity: Triple,
  { time, step, implicitness }: Stride,
): Triple {
  const pose = triple((k) => {
    const freedom = body.motion[k];
    if (freedom.kind === "driven" && freedom.displacement) {
      return motion.pose[k] + (freedom.displacement.at(0, 0, time + step) - freedom.displacement.at(0, 0, time));
    }
    if (freedom.kind === "driven") return motion.pose[k] + integrate(freedom.velocity, time, step);
    return motion.pose[k] + step * (implicitness * velocity[k] + (1 - implicitness) * motion.velocity[k]);
  });
  if (!body.deformation) return pose;
  // It is the centre of mass that is carried on, so that the deformation cannot move it by the error of a step.
  const [from, to] = [massArm(body, motion.pose[2], time), massArm(body, pose[2], time + step)];
  const last = massVelocity(body, motion.pose[2], motion.velocity, time);
  const now = massVelocity(body, pose[2], velocity, time + step);
  return triple((k) =>
    k < 2 && body.motion[k].kind === "free"
      ? motion.pose[k] + from[k] - to[k] + step * (implicitness * now[k] + (1 - implicitness) * last[k])
      : pose[k],
  );
}

/** Three-point Gauss: a driven body's path then has no error worth the name. */
function integrate(rate: Value, time: number, step: number): number {
  const at = (offset: number): number => rate.at(0, 0, time + step * (0.5 + offset * Math.sqrt(0.15)));
  return (step * (5 * at(-1) + 8 * at(0) + 5 * at(1))) / 18;
}
