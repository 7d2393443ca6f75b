import { List } from "../support/list";
import { allocate, clearArray, copyArray } from "../support/memory";
import { Meter } from "../support/meter";
import { SmallLu } from "../support/small-lu";
import { Gap, Gaps } from "./gaps";

/** Each contact yields by this share of what its own force alone would move it, so redundant ones are solvable. */
const COMPLIANCE = 1e-6;

/** How the bodies' velocities answer loads on them. */
export abstract class Mobility {
  /** Turns three loads a body into three velocities a body, in place. Prescribed components get zero. */
  abstract apply(loads: StaticArray<f64>): void;
}

/**
 * The least contact forces that make every gap open at least as fast as required: a linear complementarity problem,
 * solved by Lawson and Hanson's active set. Only the gaps that carry a force ever cost a solve.
 */
export class ActiveSet {
  /** The gaps that carry a force. */
  readonly active: List<i32>;
  private readonly force: StaticArray<f64>;
  private readonly trial: StaticArray<f64>;
  private readonly extra: StaticArray<f64>;
  /** The velocities that a unit force in each active gap causes. */
  private readonly responses: StaticArray<StaticArray<f64>>;
  private readonly free: StaticArray<f64>;
  private readonly solver: SmallLu;

  constructor(
    private readonly gaps: Gaps,
    /** For each gap, the least rate of opening. The solver lowers that of a gap which no force can open. */
    private readonly required: List<f64>,
    private readonly size: i32,
  ) {
    const capacity = 2 * size;
    const responses = new StaticArray<StaticArray<f64>>(capacity);
    for (let k = 0; k < capacity; k++) responses[k] = allocate<f64>(size);
    this.active = new List<i32>(capacity);
    this.force = new StaticArray<f64>(capacity);
    this.trial = new StaticArray<f64>(capacity);
    this.extra = new StaticArray<f64>(capacity);
    this.responses = responses;
    this.free = new StaticArray<f64>(size);
    this.solver = new SmallLu(capacity);
  }

  /** Call when the gaps or the mobility change; otherwise a solve starts from the last one's contacts. */
  restart(): void {
    this.active.length = 0;
  }

  /** Corrects `velocities`, in place. A gap may miss its rate by `tolerance`. */
  solve(mobility: Mobility, velocities: StaticArray<f64>, tolerance: f64): void {
    copyArray(this.free, velocities, this.size);
    for (let round = 0; round < 20 * this.size; round++) {
      this.balance();
      copyArray(velocities, this.free, this.size);
      for (let k = 0; k < this.active.length; k++) {
        for (let i = 0; i < this.size; i++) velocities[i] += this.force[k] * this.responses[k][i];
      }
      const worst = this.mostViolated(velocities, tolerance);
      if (worst < 0 || this.active.length == this.solver.capacity) return;
      this.activate(worst, mobility);
    }
  }

  private mostViolated(velocities: StaticArray<f64>, tolerance: f64): i32 {
    let worst = -1;
    let most = tolerance;
    for (let g = 0; g < this.gaps.all.length; g++) {
      const miss = this.required[g] - this.gaps.all[g].opening(velocities, 0);
      if (miss <= most || this.isActive(g)) continue;
      most = miss;
      worst = g;
    }
    Meter.work += 60.0 * f64(this.gaps.all.length + this.active.length * this.size);
    return worst;
  }

  private isActive(gap: i32): bool {
    for (let k = 0; k < this.active.length; k++) if (this.active[k] == gap) return true;
    return false;
  }

  private activate(index: i32, mobility: Mobility): void {
    const gap = this.gaps.all[index];
    const slot = this.active.length;
    const response = this.responses[slot];
    clearArray(response, this.size);
    for (let k = 0; k < 3; k++) {
      response[3 * gap.body + k] = gap.rates[k];
      if (gap.other >= 0) response[3 * gap.other + k] = gap.rates[3 + k];
    }
    mobility.apply(response);
    this.active.push(index);
    this.force[slot] = 0.0;
    if (this.border(slot) > 0.0) return;
    this.active.length = slot;
    this.required[index] = -Infinity;
  }

  @inline private gapAt(slot: i32): Gap {
    return this.gaps.all[this.active[slot]];
  }

  private border(slot: i32): f64 {
    for (let k = 0; k < slot; k++) {
      this.solver.set(slot, k, this.gapAt(slot).opening(this.responses[k], 0));
      this.solver.set(k, slot, this.gapAt(k).opening(this.responses[slot], 0));
    }
    this.solver.set(slot, slot, (1.0 + COMPLIANCE) * this.gapAt(slot).opening(this.responses[slot], 0));
    Meter.work += 20.0 * f64(slot * slot);
    return this.solver.border(slot);
  }

  /** Moves the forces toward those that hold every active gap at its rate, dropping each that would have to pull. */
  private balance(): void {
    const force = this.force;
    const trial = this.trial;
    while (this.active.length > 0) {
      const count = this.active.length;
      for (let k = 0; k < count; k++) trial[k] = this.required[this.active[k]] - this.gapAt(k).opening(this.free, 0);
      this.solver.solve(trial, count);
      this.takeUpYield(count);
      let share = 1.0;
      let blocking = -1;
      for (let k = 0; k < count; k++) {
        if (!(trial[k] < 0.0) || force[k] > share * (force[k] - trial[k])) continue;
        share = force[k] / (force[k] - trial[k]);
        blocking = k;
      }
      for (let k = 0; k < count; k++) force[k] = max(0.0, force[k] + share * (trial[k] - force[k]));
      if (blocking < 0) return;
      this.drop(blocking);
    }
  }

  /** One refinement leaves the square of the compliance, so that a body at rest does not creep. */
  private takeUpYield(count: i32): void {
    const extra = this.extra;
    for (let k = 0; k < count; k++) extra[k] = COMPLIANCE * this.gapAt(k).opening(this.responses[k], 0) * this.trial[k];
    this.solver.solve(extra, count);
    for (let k = 0; k < count; k++) this.trial[k] += extra[k];
  }

  private drop(slot: i32): void {
    const spare = this.responses[slot];
    const last = --this.active.length;
    for (let k = slot; k < last; k++) {
      this.active[k] = this.active[k + 1];
      this.force[k] = this.force[k + 1];
      this.responses[k] = this.responses[k + 1];
      this.border(k);
    }
    this.responses[last] = spare;
  }
}
