/** Bodies that a user holds and leads about while a run goes on. */

import { InputError } from "../errors.ts";
import { isWhollyFree, mobilityOf } from "../scene/mobility.ts";
import type { BodyModel, Model } from "../scene/model.ts";
import { characteristicSpeed } from "../scene/scales.ts";
import { AT_REST, massArm, type Triple, travel, triple } from "./rigid-body.ts";
import type { BodyRecord } from "./run-state.ts";

/** Where a body's centroid is to be, and at what angle. */
export interface Target {
  readonly position: readonly [number, number];
  readonly angle: number;
}

/** A held body covers this share of its way in each step, and changes its speed by this share of what that asks. */
const APPROACH = 0.5;
const EAGERNESS = 0.6;
/** A held body's top speed, over the scene's own. More would need a finer mesh and shorter steps than the run has. */
const TOP_SPEED = 3;
/** The most that it travels in a step, in strides. */
const TOP_TRAVEL = 0.6;
/** The hand's grip against the fluid's, which it must far outweigh. */
const GRIP = 1e4;

/**
 * A held body stays free, and a stiff damper pulls its velocity toward the one that it should have. So contact stops it at
 * a wall, it pushes other bodies, and it keeps its speed when it is let go.
 */
export class Steering {
  private readonly model: Model;
  private readonly speed: number;
  private readonly targets = new Map<number, Target>();

  constructor(model: Model) {
    this.model = model;
    // Without a limit, each shorter step would let the hand go faster, which asks for a shorter step again.
    this.speed = characteristicSpeed(model) || Math.max(...model.size) / (model.time?.end ?? 1);
  }

  set(body: number, target: Target | undefined): void {
    if (target && !(this.model.bodies[body] && isWhollyFree(this.model, body)))
      throw InputError.at(`bodies.${body}.motion`, 'must be "free" for the body to be steered.');
    if (target) this.targets.set(body, target);
    else this.targets.delete(body);
  }

  holds(body: number): boolean {
    return this.targets.has(body);
  }

  /** The velocity that a body should have after this step, if it is held. */
  velocityOf(index: number, record: BodyRecord, time: number, step: number): Triple | undefined {
    const target = this.targets.get(index);
    if (!target) return undefined;
    const body = this.model.bodies[index];
    const arm = massArm(body, target.angle, time);
    const pose = [target.position[0] - arm[0], target.position[1] - arm[1], target.angle];
    const canMove = mobilityOf(this.model, body);
    const wanted = triple((k) => (canMove[k] ? (APPROACH * (pose[k] - record.pose[k])) / step : 0));
    const top = Math.min(TOP_SPEED * this.speed, (TOP_TRAVEL * record.stride) / step);
    const share = Math.min(1, top / travel(body, AT_REST, wanted));
    return triple((k) => record.velocity[k] + EAGERNESS * (share * wanted[k] - record.velocity[k]));
  }

  /** The equations that hold a body to a velocity, in the form of `equationsOfMotion`. */
  equationsFor(body: BodyModel, velocity: Triple, step: number): number[] {
    const { density, viscosity, axis } = this.model;
    const along =
      GRIP * (viscosity + (body.mass + density * body.radius ** 2) / step) * (axis ? 2 * Math.PI * body.radius : 1);
    const turning = along * body.radius ** 2;
    return [along, 0, 0, 0, along, 0, 0, 0, turning, along * velocity[0], along * velocity[1], turning * velocity[2]];
  }
}
