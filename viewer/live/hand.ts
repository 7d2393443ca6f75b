import type { BodyModel } from "../../src/scene/model.ts";
import { rotate } from "../../src/scene/placement.ts";
import type { Target } from "../../src/solver/index.ts";
import type { Handling } from "./live-model.ts";

/** In radii: a body that is this near its target has arrived, and one that moves less in a step has met an obstacle. */
const NEAR = 1e-3;
/** A body gathers speed in its first steps, so it counts as stopped only after this many slow ones. */
const SLOW_STEPS = 4;
/** A sharp edge moves little in a step. A fixed body that is still on its way after this many is put where it was left. */
const DELIVERY_STEPS = 60;

export function distanceBetween(a: Target, b: Target, { radius }: BodyModel): number {
  return (
    Math.hypot(a.position[0] - b.position[0], a.position[1] - b.position[1]) / radius + Math.abs(a.angle - b.angle)
  );
}

/** What the reader does to one body of a live run. */
export class Hand implements Handling {
  touched = false;
  place?: Target;
  target?: Target;
  /** The steps since the reader let go of a body that is still on its way. */
  private deliverySteps?: number;
  private slowSteps = 0;

  get held(): boolean {
    return this.target !== undefined;
  }

  /** The body is making its way toward the target. */
  get busy(): boolean {
    return this.held && this.slowSteps < SLOW_STEPS;
  }

  /** `pose` is where the body is now. */
  lead(body: BodyModel, pose: Target, target: Target): void {
    this.target = isPendulum(body) ? swung(body, pose, target) : target;
    this.touched = true;
    this.deliverySteps = undefined;
    this.slowSteps = 0;
  }

  /** A body that is free in any way is thrown. Any other goes on to its target first. */
  release({ motion }: BodyModel): void {
    if (motion.some(({ kind }) => kind === "free")) this.target = undefined;
    this.deliverySteps = 0;
  }

  /** Takes note of a step. `isClear` tells whether the body could be put down at a pose. */
  follow(body: BodyModel, before: Target, after: Target, isClear: (pose: Target) => boolean): void {
    const { target } = this;
    if (!target) return;
    this.slowSteps = distanceBetween(before, after, body) < NEAR / 4 ? this.slowSteps + 1 : 0;
    if (this.deliverySteps === undefined) return;
    const arrived = distanceBetween(after, target, body) < NEAR;
    const isPutThere = arrived || (++this.deliverySteps === DELIVERY_STEPS && body.stationary && isClear(target));
    if (!isPutThere && this.busy) return;
    this.place = isPutThere ? target : { position: after.position, angle: after.angle };
    this.target = undefined;
  }

  /** A change of the scene has moved a stationary body. What it has not changed stays as the reader has it. */
  rearrange(before: BodyModel, after: BodyModel): void {
    const merged = ({ position, angle }: Target): Target => ({
      position: String(after.position) === String(before.position) ? position : after.position,
      angle: after.angle === before.angle ? angle : after.angle,
    });
    this.place &&= merged(this.place);
    this.target &&= merged(this.target);
  }
}

function isPendulum({ motion: [x, y, turn], pivot, radius }: BodyModel): boolean {
  return x.kind === "fixed" && y.kind === "fixed" && turn.kind === "free" && Math.hypot(...pivot) > 0.1 * radius;
}

/** A pendulum stays on its pivot, and points at the target. */
function swung({ pivot, position, angle: start }: BodyModel, pose: Target, target: Target): Target {
  const [armX, armY] = rotate(pivot, start);
  const [x, y] = [position[0] + armX, position[1] + armY];
  const wanted = Math.atan2(y - target.position[1], x - target.position[0]) - Math.atan2(pivot[1], pivot[0]);
  const angle = wanted - 2 * Math.PI * Math.round((wanted - pose.angle) / (2 * Math.PI));
  const [dx, dy] = rotate(pivot, angle);
  return { position: [x - dx, y - dy], angle };
}
