import { allocate, copyArray } from "../support/memory";
import { Meter } from "../support/meter";
import { SmallLu } from "../support/small-lu";
import { combine, dot } from "../support/vectors";

/** Added to the least-squares matrix, relative to its diagonal, as old steps become nearly dependent. */
const REGULARISATION = 1e-12;

/** Anderson acceleration of a fixed-point iteration: mixes the last iterates so that their corrections cancel. */
export class Anderson {
  /** Differences of successive corrections, and of successive corrected iterates. One more slot holds the latest. */
  private readonly corrections: StaticArray<StaticArray<f64>>;
  private readonly iterates: StaticArray<StaticArray<f64>>;
  private readonly gram: StaticArray<f64>;
  private readonly mix: StaticArray<f64>;
  private readonly solver: SmallLu;
  private seen: i32 = 0;

  /** Iterates have `length` entries, of which the first `measured` count in a correction's size. */
  constructor(
    private readonly depth: i32,
    private readonly length: i32,
    private readonly measured: i32,
  ) {
    const corrections = new StaticArray<StaticArray<f64>>(depth + 1);
    const iterates = new StaticArray<StaticArray<f64>>(depth + 1);
    for (let k = 0; k <= depth; k++) {
      corrections[k] = allocate<f64>(measured);
      iterates[k] = allocate<f64>(length);
    }
    this.corrections = corrections;
    this.iterates = iterates;
    this.gram = new StaticArray<f64>(depth * depth);
    this.mix = new StaticArray<f64>(depth);
    this.solver = new SmallLu(depth);
  }

  restart(): void {
    this.seen = 0;
  }

  /** Improves `iterate`, to which `correction` has just been added. */
  accelerate(iterate: StaticArray<f64>, correction: StaticArray<f64>): void {
    const depth = this.depth;
    const count = min(this.seen, depth);
    if (count > 0) {
      const slot = (this.seen - 1) % depth;
      combine(this.corrections[slot], 1.0, correction, -1.0, this.corrections[depth], this.measured);
      combine(this.iterates[slot], 1.0, iterate, -1.0, this.iterates[depth], this.length);
      for (let k = 0; k < count; k++) {
        const product = dot(this.corrections[k], this.corrections[slot], this.measured);
        this.gram[k * depth + slot] = product;
        this.gram[slot * depth + k] = product;
        this.mix[k] = dot(this.corrections[k], correction, this.measured);
      }
    }
    copyArray(this.corrections[depth], correction, this.measured);
    copyArray(this.iterates[depth], iterate, this.length);
    this.seen++;
    Meter.work += 15.0 * f64(count + 2) * f64(this.length);
    if (!this.solveMix(count)) return;
    for (let k = 0; k < count; k++) combine(iterate, 1.0, iterate, -this.mix[k], this.iterates[k], this.length);
  }

  private solveMix(count: i32): bool {
    for (let k = 0; k < count; k++) {
      for (let j = 0; j < k; j++) {
        this.solver.set(k, j, this.gram[k * this.depth + j]);
        this.solver.set(j, k, this.gram[k * this.depth + j]);
      }
      this.solver.set(k, k, (1.0 + REGULARISATION) * this.gram[k * this.depth + k]);
      if (!(this.solver.border(k) > 0.0)) return false;
    }
    this.solver.solve(this.mix, count);
    return true;
  }
}
