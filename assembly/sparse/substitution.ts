import { V } from "../support/lanes";
import { List } from "../support/list";
import { allocate, atLeast } from "../support/memory";
import { Meter } from "../support/meter";
import { BATCH, backwardBatch, forwardBatch } from "./batch-kernel";
import { Factorization } from "./factorization";
import { Front } from "./front";
import { backwardVector, forwardVector } from "./vector-kernel";

/**
 * Solves with a factorisation, in place: `forward`, `solveBodies`, then `backward`. Contact forces enter between the
 * last two. The right-hand side is zero outside the unknowns; periodic twins end with their unknowns' values.
 */
export class Substitution {
  private local: StaticArray<f64>;
  private scaled: StaticArray<f64>;

  constructor(private readonly factors: Factorization) {
    this.local = allocate<f64>(BATCH * factors.plan.largestFront);
    this.scaled = allocate<f64>(BATCH * factors.plan.largestFront);
  }

  forward(x: StaticArray<f64>): void {
    this.sweepKinds(x, false, true);
    // Inner fronts know of no wall, so they use periodic twins and prescribed velocities like any other entry.
    this.factors.tree.grid.fold(x);
    this.sweepKinds(x, true, true);
    const own = this.factors.own;
    for (let k = 0; k < own.length; k++) this.sweepOne(own[k], 0, x, true);
  }

  /** Turns loads on the bodies into their velocities, with the fluid's answer included. Unknown k is `x[k + shift]`. */
  solveBodies(x: StaticArray<f64>, shift: i32): void {
    this.sweepOne(this.factors.top.front, shift, x, true);
    this.sweepOne(this.factors.top.front, shift, x, false);
  }

  backward(x: StaticArray<f64>): void {
    const own = this.factors.own;
    for (let k = own.length - 1; k >= 0; k--) this.sweepOne(own[k], 0, x, false);
    this.sweepKinds(x, true, false);
    this.factors.tree.grid.clearPrescribed(x);
    this.factors.tree.grid.spread(x);
    this.sweepKinds(x, false, false);
  }

  private sweepKinds(x: StaticArray<f64>, atWalls: bool, forward: bool): void {
    const kinds = this.factors.tree.kinds;
    for (let k = 0; k < kinds.length; k++) {
      const kind = kinds[forward ? k : kinds.length - 1 - k];
      if ((kind.walls != 0) != atWalls || kind.front.pivots == 0) continue;
      const users = kind.users;
      let first = 0;
      for (; first + BATCH <= users.length; first += BATCH) this.sweepFour(kind.front, users, first, x, forward);
      for (; first < users.length; first++) {
        const shift = users[first] - kind.front.origin;
        if (kind.front.turnedFrom) this.reversePressures(kind.front, shift, x);
        this.sweepOne(kind.front, shift, x, forward);
        if (kind.front.turnedFrom) this.reversePressures(kind.front, shift, x);
      }
    }
  }

  private reversePressures(front: Front, shift: i32, x: StaticArray<f64>): void {
    const pressureStart = this.factors.tree.grid.pressureStart;
    for (let k = 0; k < front.dofs.length; k++) {
      const dof = front.dofs[k] + shift;
      if (dof >= pressureStart) x[dof] = -x[dof];
    }
  }

  private sweepOne(front: Front, shift: i32, x: StaticArray<f64>, forward: bool): void {
    const local = this.prepare(front, 1);
    const dofs = front.dofs;
    const pivots = front.pivots;
    const padding = 4 * front.pivotPanels - pivots;
    for (let k = 0; k < pivots; k++) local[k] = x[dofs[k] + shift];
    for (let k = pivots; k < dofs.length; k++) local[k + padding] = x[dofs[k] + shift];
    if (forward) {
      forwardVector(front, local);
      for (let k = pivots; k < dofs.length; k++) x[dofs[k] + shift] = local[k + padding];
    } else {
      backwardVector(front, local);
    }
    for (let k = 0; k < pivots; k++) x[dofs[k] + shift] = local[k];
  }

  private sweepFour(front: Front, users: List<i32>, first: i32, x: StaticArray<f64>, forward: bool): void {
    const local = this.prepare(front, BATCH);
    const dofs = front.dofs;
    const pivots = front.pivots;
    const padding = 4 * front.pivotPanels - pivots;
    const a = users[first] - front.origin;
    const b = users[first + 1] - front.origin;
    const c = users[first + 2] - front.origin;
    const d = users[first + 3] - front.origin;
    // Neighbours share border unknowns, so going forward each starts from zero there and adds its part.
    for (let k = 0, count = forward ? pivots : dofs.length; k < count; k++) {
      const at = BATCH * (k < pivots ? k : k + padding);
      const dof = dofs[k];
      V.store(local, at, f64x2(x[dof + a], x[dof + b]));
      V.store(local, at + 2, f64x2(x[dof + c], x[dof + d]));
    }
    if (forward) {
      for (let at = BATCH * pivots; at < 4 * BATCH * front.panels; at += 2) V.store(local, at, V.of(0.0));
      forwardBatch(front, local, this.scaled);
      for (let k = pivots, at = BATCH * (pivots + padding); k < dofs.length; k++, at += BATCH) {
        const dof = dofs[k];
        x[dof + a] += local[at];
        x[dof + b] += local[at + 1];
        x[dof + c] += local[at + 2];
        x[dof + d] += local[at + 3];
      }
    } else {
      backwardBatch(front, local);
    }
    const solved = forward ? this.scaled : local;
    for (let k = 0, at = 0; k < pivots; k++, at += BATCH) {
      const dof = dofs[k];
      x[dof + a] = solved[at];
      x[dof + b] = solved[at + 1];
      x[dof + c] = solved[at + 2];
      x[dof + d] = solved[at + 3];
    }
  }

  /** Scratch for `lanes` vectors of a front, with zeros in the padding. */
  private prepare(front: Front, lanes: i32): StaticArray<f64> {
    const size = 4 * front.panels;
    const width = 4 * front.pivotPanels;
    if (BATCH * size > this.local.length) {
      this.local = atLeast(this.local, BATCH * size);
      this.scaled = atLeast(this.scaled, BATCH * size);
    }
    for (let k = lanes * front.pivots; k < lanes * width; k++) this.local[k] = 0.0;
    for (let k = lanes * (width + front.border); k < lanes * size; k++) this.local[k] = 0.0;
    Meter.work += f64(lanes * size) * (4.0 * f64(width) + 20.0);
    return this.local;
  }
}
