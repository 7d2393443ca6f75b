import { SolveError } from "../errors.ts";
import { significant } from "../scene/wording.ts";
import { type Clock, DEEPEST_LEVEL } from "./clock.ts";
import { type ContactWatch, describePair } from "./contact.ts";
import { suspectsCoupling, unstableCoupling, watchCoupling } from "./coupling-watch.ts";
import type { Flow } from "./flow.ts";
import type { Forcing } from "./forcing.ts";
import type { RunState } from "./run-state.ts";
import { type Rejection, Step } from "./step.ts";
import { StepSize } from "./step-size.ts";

/** A step that still diverges after this many halvings will not be saved by more. */
const MOST_DIVERGENCES = 20;
/** A collision that a step this much shorter than a free one cannot avoid is real. */
const MOST_COLLISION_LEVELS = 12;

/** Takes steps, and takes one again in halves when it does not converge or moves a body too far. */
export class Stepper {
  readonly clock: Clock;
  private readonly flow: Flow;
  private readonly contact: ContactWatch;
  private readonly step: Step;
  private readonly size: StepSize;

  constructor(flow: Flow, forcing: Forcing, contact: ContactWatch, clock: Clock) {
    this.flow = flow;
    this.contact = contact;
    this.clock = clock;
    this.step = new Step(flow, forcing, contact);
    this.size = new StepSize(flow, clock);
  }

  /** One step, or one part of a split step. If it throws, the solver's history is still that of `state`. */
  next(state: RunState): RunState {
    const { clock, flow, size } = this;
    const first = Math.min(size.nextLevel(state), DEEPEST_LEVEL);
    let divergences = 0;
    for (let level = first; ; level++) {
      const step = clock.length(state.interval, level);
      const solved = this.step.attempt(state, clock.after(state, level), step, size.stabilisedStep(state, level));
      if ("reason" in solved) {
        divergences += Number(solved.reason === "diverged");
        const hopeless =
          divergences > MOST_DIVERGENCES || (solved.reason === "collision" && this.isStuck(state, step, level - first));
        if (!this.step.splittable || hopeless || level === DEEPEST_LEVEL) throw this.failure(state, solved);
        continue;
      }
      const measured = size.measure(state, solved, (body) => this.contact.touches(body));
      if (this.step.splittable && size.isTooRough(measured, level)) continue;
      const watched = flow.model.method.coupling === "explicit" ? watchCoupling(flow.model, state, measured) : measured;
      flow.kernel.call.accept();
      return {
        ...watched,
        level,
        roughness: size.filter(state, watched),
        calmSteps: level > first ? 0 : state.calmSteps + 1,
      };
    }
  }

  private isStuck(state: RunState, step: number, halvings: number): boolean {
    return halvings >= MOST_COLLISION_LEVELS || (state.steps > 0 && halvings > 0 && this.size.isCreeping(state, step));
  }

  private failure(state: RunState, rejection: Rejection): SolveError {
    const { model } = this.flow;
    const { time } = state;
    if (suspectsCoupling(model, state, rejection.reason === "collision")) return unstableCoupling(time);
    const when = `At t = ${significant(time, 6)}`;
    if (rejection.reason !== "collision") {
      const cure = this.step.splittable
        ? "Check the scene's velocities and forces, or raise domain.cells."
        : 'Use a smaller time.step, or set method.preset to "robust".';
      const cause =
        rejection.reason === "diverged" ? "the flow's iteration does not converge" : "a body moves too fast to follow";
      return new SolveError({ code: "diverged", message: `${when} ${cause}. ${cure}`, time });
    }
    const free = rejection.pair.some((body) => model.bodies[body]?.motion.some(({ kind }) => kind === "free"));
    const cure =
      free && !this.step.splittable
        ? 'Contact needs method.preset "robust" with implicit coupling; or end the run earlier with time.end.'
        : "A prescribed motion leaves no room to give way: change that body's motion, or end the run earlier with time.end.";
    return new SolveError({ code: "collision", message: `${when} ${describePair(rejection.pair)}. ${cure}`, time });
  }
}
