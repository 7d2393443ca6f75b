import { Front, Halves } from "./front";
import { addressOf, factorEntries, solveTile, subtractProduct, TILE_BYTES, triangleEntries } from "./tiles";

/** A pivot below this share of its expected size is rounding error. */
const TINY_PIVOT = 1e-15;
/** It is replaced by this share, and the iteration around the solver repairs the damage. */
const REPLACEMENT = 1e-8;

export class PivotFlaws {
  /** Pivots that were too small to use. */
  replaced: i32 = 0;
  /** Velocity pivots below zero: the sign that the surface terms have cost the matrix its coercivity. */
  negative: i32 = 0;
}

/**
 * Eliminates a front's pivots from the assembled `matrix`, which is destroyed, into its factor and update.
 * Works down the panels, so each tile is read and written once.
 */
export function factorFront(front: Front, matrix: Halves, expected: StaticArray<f64>, flaws: PivotFlaws): void {
  const factor = front.factor;
  const width = front.pivotPanels;
  const symmetric = matrix.symmetric;
  for (let panel = 0; panel < front.panels; panel++) {
    const lower = addressOf(matrix.lower, triangleEntries(panel));
    const upper = addressOf(matrix.upper, triangleEntries(panel));
    eliminate(lower, factor.lower, factor.upper, panel, width);
    if (!symmetric) eliminate(upper, factor.upper, factor.lower, panel, width);
    if (panel < width) {
      const left = addressOf(factor.lower, triangleEntries(panel));
      const right = addressOf(factor.upper, triangleEntries(panel));
      const last = usize(panel) * TILE_BYTES;
      subtractProduct(lower + last, lower + last, lower, right, panel);
      if (!symmetric) subtractProduct(upper + last, upper + last, upper, left, panel);
      factorTile(lower + last, upper + last, left + last, right + last, addressOf(expected, 4 * panel), flaws);
    } else {
      complement(front.update.lower, lower, factor.upper, panel, width);
      if (!symmetric) complement(front.update.upper, upper, factor.lower, panel, width);
    }
  }
}

/** Turns a panel's pivot columns into L·D, in place, and stores L in `own`. */
function eliminate(row: usize, own: StaticArray<f64>, other: StaticArray<f64>, panel: i32, width: i32): void {
  const target = addressOf(own, factorEntries(panel, width));
  for (let j = 0; j < min(panel, width); j++) {
    const above = addressOf(other, triangleEntries(j));
    const at = usize(j) * TILE_BYTES;
    subtractProduct(row + at, row + at, row, above, j);
    solveTile(row + at, target + at, above + at);
  }
}

/** One panel of the Schur complement. */
function complement(update: StaticArray<f64>, row: usize, other: StaticArray<f64>, panel: i32, width: i32): void {
  const target = addressOf(update, triangleEntries(panel - width));
  const span = usize(width) * TILE_BYTES;
  let above = addressOf(other, triangleEntries(width));
  for (let at: usize = 0; at <= usize(panel - width) * TILE_BYTES; at += TILE_BYTES, above += span) {
    subtractProduct(target + at, row + span + at, row, above, width);
  }
}

function factorTile(lower: usize, upper: usize, left: usize, right: usize, expected: usize, flaws: PivotFlaws): void {
  for (let c: usize = 0; c < 4; c++) {
    const scale = load<f64>(expected + 8 * c);
    let pivot = load<f64>(lower + 40 * c);
    if (abs(pivot) < TINY_PIVOT * abs(scale)) {
      pivot = REPLACEMENT * scale;
      flaws.replaced++;
    }
    if (pivot < 0.0 && scale > 0.0) flaws.negative++;
    const inverse = 1.0 / pivot;
    store<f64>(left + 40 * c, inverse);
    store<f64>(right + 40 * c, inverse);
    for (let r = c + 1; r < 4; r++) {
      const below = load<f64>(lower + 32 * c + 8 * r);
      const beside = load<f64>(upper + 32 * c + 8 * r);
      store<f64>(left + 32 * c + 8 * r, below * inverse);
      store<f64>(right + 32 * c + 8 * r, beside * inverse);
      for (let m = c + 1; m <= r; m++) {
        const at: usize = 32 * m + 8 * r;
        const mirrored = load<f64>(upper + at) - beside * load<f64>(left + 32 * c + 8 * m);
        store<f64>(lower + at, load<f64>(lower + at) - below * load<f64>(right + 32 * c + 8 * m));
        store<f64>(upper + at, mirrored);
      }
    }
  }
}
