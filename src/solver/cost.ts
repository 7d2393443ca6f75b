import type { Model } from "../scene/model.ts";
import { planStorage, type StoragePlan } from "./storage-plan.ts";

export interface Cost {
  /** WASM memory. */
  readonly memoryBytes: number;
  /** What a flow takes on top of that, if it is fast enough to need the whole Jacobian and is allowed to. */
  readonly jacobianBytes: number;
  /** Of a first step, or of the steady solve, in units of about a millisecond. */
  readonly work: number;
}

// Fitted a little above measured runs.
const FIXED_BYTES = 1.5e6;
const CELL_BYTES = 650;
const ITERATE_BYTES = 140;
const PIECE_BYTES = 7000;

/** All that a WASM instance can have. */
export const ADDRESSABLE_BYTES = 4e9;

/** Counted operations in about a millisecond. */
export const WORK_UNIT = 1.2e7;

/** The iterates that Anderson acceleration keeps. A steady flow has no inertia to help it, and needs more. */
export function andersonDepth(model: Model): number {
  if (!model.convection) return 3;
  return model.time ? 5 : 6;
}

/** From the model alone, without allocating. */
export function estimateCost(model: Model): Cost {
  return costOf(model, planStorage(model));
}

export function costOf(model: Model, plan: StoragePlan): Cost {
  const cells = (model.cells[0] + 1) * (model.cells[1] + 1);
  const vectors = cells * (CELL_BYTES + ITERATE_BYTES * (andersonDepth(model) + 1));
  const solves = model.convection ? (model.time ? 6 : 25) : 2;
  return {
    memoryBytes: Math.ceil(FIXED_BYTES + plan.lasting + plan.passing + vectors + PIECE_BYTES * plan.pieces),
    jacobianBytes: 2 * plan.unshared + plan.working,
    work: (2 * plan.flops + 2e5 * plan.pieces + solves * (plan.unshared + 8000 * cells)) / WORK_UNIT,
  };
}
