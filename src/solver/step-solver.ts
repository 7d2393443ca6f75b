import { Outcome } from "./exports.ts";
import type { Flow } from "./flow.ts";
import { Newton } from "./newton.ts";
import type { Progress } from "./run-state.ts";

/** Of the velocity's change in the step. */
const TOLERANCE = { robust: 1e-4, paper: 3e-6 } as const;
/** Beyond these solves it is cheaper to factor the Jacobian, or else to halve the step; or else there is no choice. */
const MOST_SOLVES = { jacobian: 30, halving: 60, none: 500 } as const;
/** After the shared factors have failed, this many steps do not try them. */
const JACOBIAN_STEPS = 12;

/** A Worker can spare a solve more than the first of these, and less than the second. */
const SMALL_HOST_BYTES = 70e6;
const LARGE_HOST_BYTES = 100e6;

export type Effort = Pick<Progress, "jacobianSteps" | "laggedSteps">;

/** Solves one step's nonlinear system by the cheapest means that works. */
export class StepSolver {
  private readonly flow: Flow;
  private readonly newton: Newton;
  private readonly splittable: boolean;
  private readonly hasJacobian: boolean;
  private readonly guess: Float64Array;

  constructor(flow: Flow, splittable: boolean) {
    this.flow = flow;
    this.newton = new Newton(flow);
    this.splittable = splittable;
    // What a default server can run but not give a Jacobian halves its steps everywhere, so that all hosts agree.
    const portable = this.newton.bytes < SMALL_HOST_BYTES || flow.cost.memoryBytes > LARGE_HOST_BYTES;
    this.hasJacobian = flow.model.convection && this.newton.fits && (portable || !splittable);
    this.guess = new Float64Array(flow.kernel.floats("flow").length);
  }

  /** From the guess in the flow. Returns nothing if it did not converge. */
  solve({ jacobianSteps, laggedSteps }: Effort): Effort | undefined {
    const { flow, newton, hasJacobian } = this;
    const { kernel, model } = flow;
    const tolerance = TOLERANCE[model.method.preset];
    this.guess.set(kernel.floats("flow"));
    if (!hasJacobian || jacobianSteps === 0) {
      const outcome = flow.iterate(
        false,
        tolerance,
        MOST_SOLVES[hasJacobian ? "jacobian" : this.splittable ? "halving" : "none"],
      );
      if (outcome === Outcome.converged) return { jacobianSteps: 0, laggedSteps };
      kernel.floats("flow").set(this.guess);
    }
    const resonates = model.convection && model.method.ghostVelocity === 0;
    if (hasJacobian && newton.solve(tolerance, !resonates)) {
      // A resonance passes in a step or two; strong convection stays.
      return { jacobianSteps: resonates ? 0 : (jacobianSteps || JACOBIAN_STEPS) - 1, laggedSteps };
    }
    if (!resonates || this.splittable) return undefined;
    kernel.floats("flow").set(this.guess);
    return flow.iterate(false, tolerance, 1) === Outcome.diverged
      ? undefined
      : { jacobianSteps: 0, laggedSteps: laggedSteps + 1 };
  }
}
