/** The ways in which symmetry lets a body move. */

import type { BodyModel, Model } from "./model.ts";

/** Whether a body can move along x, move along y, and turn. An axis holds two of them, and spanning the box the last. */
export function mobilityOf({ axis }: Pick<Model, "axis">, { spans }: BodyModel): readonly [boolean, boolean, boolean] {
  return [axis?.radial !== 0, axis?.radial !== 1, !axis && !spans.includes(true)];
}

/** Whether a body is free in every way in which it can move at all. */
export function isWhollyFree(model: Model, index: number): boolean {
  const body = model.bodies[index];
  return mobilityOf(model, body).every((can, k) => !can || body.motion[k].kind === "free");
}
