/** Newton's laws for a body, rigid or deforming, in terms of its pivot's velocity and its spin. */

import { revolvedVolume } from "../scene/axis.ts";
import type { BodyModel, Model, Vec2 } from "../scene/model.ts";
import { placeOutline, rotate } from "../scene/placement.ts";
import {
  AT_REST,
  type Motion,
  massArm,
  massVelocity,
  type Stride,
  startPose,
  type Triple,
  triple,
  velocityAt,
  type Weights,
} from "./rigid-body.ts";

/**
 * matrix · velocity = right-hand side + the fluid's loads, as nine numbers and three. Momentum is differenced at the
 * centre of mass and then carried to the pivot, which brings the centripetal force with it.
 */
export function equationsOfMotion(
  model: Model,
  body: BodyModel,
  motion: Motion,
  angle: number,
  weights: Weights,
  stride: Stride,
): number[] {
  const [time, olderTime] = [stride.time + stride.step, stride.time - stride.lastStep];
  const [armX, armY] = massArm(body, angle, time);
  const drift = massVelocity(body, angle, AT_REST, time);
  const last = massVelocity(body, motion.pose[2], motion.velocity, stride.time);
  const older = massVelocity(body, motion.olderAngle, motion.olderVelocity, olderTime);
  const { volume, torque } = buoyancy(model, body, angle, time);
  // A container carries the weight of its fluid, where another body is buoyed up by it.
  const netMass = body.mass + (body.fluidInside ? 1 : -1) * model.density * volume;
  const pushed = gradientForce(model, body, volume, time);
  const [pushX, pushY] = [0, 1].map(
    (k) =>
      body.mass * (weights.last * last[k] + weights.older * older[k] - weights.now * drift[k]) +
      netMass * model.gravity[k] +
      pushed[k],
  );
  const whirls =
    weights.last * whirl(body, motion.velocity[2], stride.time) +
    weights.older * whirl(body, motion.olderVelocity[2], olderTime);
  const spin = body.inertia * (whirls - weights.now * whirl(body, 0, time)) + torque;
  const rows = massMatrix(body, angle, time, weights.now);
  const loads = [pushX, pushY, spin + armX * pushY - armY * pushX];
  const start = startPose(body);
  body.motion.forEach((freedom, k) => {
    if (freedom.kind !== "free") return;
    const coasted = motion.pose[k] + stride.step * (1 - stride.implicitness) * motion.velocity[k];
    rows[4 * k] += freedom.damping + freedom.stiffness * stride.step * stride.implicitness;
    loads[k] -= freedom.stiffness * (coasted - start[k] - freedom.rest);
  });
  return [...rows, ...loads];
}

/** The angular momentum about the centre of mass, over the undeformed body's moment of inertia. */
function whirl({ deformation }: BodyModel, spin: number, time: number): number {
  const shape = deformation?.at(time);
  return shape ? shape.inertia * spin + shape.spin : spin;
}

/** `weight` times the matrix that gives the momentum from the pivot's velocity and the spin. */
function massMatrix(body: BodyModel, angle: number, time: number, weight: number): number[] {
  const [armX, armY] = massArm(body, angle, time);
  const m = weight * body.mass;
  const turning = weight * body.inertia * (body.deformation?.at(time).inertia ?? 1) + m * (armX * armX + armY * armY);
  return [m, 0, -m * armY, 0, m, m * armX, -m * armY, m * armX, turning];
}

/** The velocity that a body starts with. Its free components make up for the momentum that its deformation has then. */
export function startVelocity(body: BodyModel, given: Triple): Triple {
  const velocity = velocityAt(body, 0, given);
  if (!body.deformation || body.motion.every(({ kind }) => kind !== "free")) return velocity;
  const [armX, armY] = massArm(body, body.angle, 0);
  const [x, y] = massVelocity(body, body.angle, AT_REST, 0).map((drift) => -body.mass * drift);
  const recoil = [x, y, armX * y - armY * x - body.inertia * whirl(body, 0, 0)];
  const added = solveExplicitly(body, [...massMatrix(body, body.angle, 0, 1), ...recoil], AT_REST, AT_REST);
  return triple((k) => velocity[k] + added[k]);
}

/** What a body displaces at a time, and the torque of that fluid's weight about the centre of mass. */
function buoyancy(
  { axis, density, gravity }: Model,
  body: BodyModel,
  angle: number,
  time: number,
): { volume: number; torque: number } {
  const shape = body.volume > 0 && body.deformation?.at(time);
  if (!shape) return { volume: body.volume, torque: 0 };
  const share = body.spans.includes(true) ? 1 / 3 : 1;
  const volume = share * (axis ? revolvedVolume(placeOutline(shape.outline, body.position, angle), axis) : shape.area);
  const [x, y] = rotate([shape.centroid[0] - shape.centre[0], shape.centroid[1] - shape.centre[1]], angle);
  return { volume, torque: -density * volume * (x * gravity[1] - y * gravity[0]) };
}

/** What the mean pressure gradient does to a body of this area. The solver's own pressure leaves that gradient out. */
export function gradientForce({ pressureGradient }: Model, body: BodyModel, area: number, time: number): Vec2 {
  const [x, y] = [0, 1].map((k) => (body.fluidInside ? area : -area) * (pressureGradient?.[k].at(0, 0, time) ?? 0));
  return [x, y];
}

/** Solves those equations for the free components with the fluid's loads given: explicit coupling. */
export function solveExplicitly(
  body: BodyModel,
  equations: readonly number[],
  loads: Triple,
  prescribed: Triple,
): Triple {
  const rows = body.motion.map((freedom, k) =>
    freedom.kind === "free"
      ? [...equations.slice(3 * k, 3 * k + 3), equations[9 + k] + loads[k]]
      : [...triple((m) => Number(m === k)), prescribed[k]],
  );
  rows.forEach((pivot, k) => {
    for (const row of rows.filter((other) => other !== pivot)) {
      const factor = row[k] / pivot[k];
      for (let m = 0; m < 4; m++) row[m] -= factor * pivot[m];
    }
  });
  return triple((k) => rows[k][3] / rows[k][k]);
}
