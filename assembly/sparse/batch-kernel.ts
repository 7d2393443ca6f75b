import { V } from "../support/lanes";
import { Front } from "./front";
import { addressOf, factorEntries, solveTile, subtractProduct, TILE_BYTES, triangleEntries } from "./tiles";

// The same solves for four boxes that share a front. Their vectors are the rows of one panel, so the work is matrix
// products.

export const BATCH = 4;

/** Leaves the border in `panel`, and the pivots, divided by D, in `scaled`. */
export function forwardBatch(front: Front, panel: StaticArray<f64>, scaled: StaticArray<f64>): void {
  const x = changetype<usize>(panel);
  const width = front.pivotPanels;
  for (let k = 0; k < front.panels; k++) {
    const l = addressOf(front.factor.lower, factorEntries(k, width));
    const at = usize(k) * TILE_BYTES;
    subtractProduct(x + at, x + at, x, l, min(k, width));
    if (k < width) solveTile(x + at, changetype<usize>(scaled) + at, l + at);
  }
}

export function backwardBatch(front: Front, panel: StaticArray<f64>): void {
  const x = changetype<usize>(panel);
  const width = front.pivotPanels;
  const end = x + usize(front.panels) * TILE_BYTES;
  const widest = usize(width) * TILE_BYTES;
  for (let k = width - 1; k >= 0; k--) {
    const own = x + usize(k) * TILE_BYTES;
    const diagonal = addressOf(front.factor.upper, triangleEntries(k) + 16 * k);
    let c0 = v128.load(own, 0);
    let d0 = v128.load(own, 16);
    let c1 = v128.load(own, 32);
    let d1 = v128.load(own, 48);
    let c2 = v128.load(own, 64);
    let d2 = v128.load(own, 80);
    let c3 = v128.load(own, 96);
    let d3 = v128.load(own, 112);
    let tile = diagonal;
    for (let p = own + TILE_BYTES; p < end; ) {
      tile += min(p - x, widest);
      for (let q = tile; q < tile + 32; q += 8, p += 32) {
        const top = v128.load(p, 0);
        const bottom = v128.load(p, 16);
        let factor = v128.load64_splat(q, 0);
        c0 = V.minus(c0, top, factor);
        d0 = V.minus(d0, bottom, factor);
        factor = v128.load64_splat(q, 32);
        c1 = V.minus(c1, top, factor);
        d1 = V.minus(d1, bottom, factor);
        factor = v128.load64_splat(q, 64);
        c2 = V.minus(c2, top, factor);
        d2 = V.minus(d2, bottom, factor);
        factor = v128.load64_splat(q, 96);
        c3 = V.minus(c3, top, factor);
        d3 = V.minus(d3, bottom, factor);
      }
    }
    substitute(own, diagonal, c0, c1, c2, c3);
    substitute(own + 16, diagonal, d0, d1, d2, d3);
  }
}

/** Back substitution in a diagonal tile, for two of the four boxes. */
function substitute(own: usize, diagonal: usize, y0: v128, y1: v128, y2: v128, x3: v128): void {
  const x2 = V.minus(y2, x3, v128.load64_splat(diagonal, 88));
  const x1 = V.minus(V.minus(y1, x3, v128.load64_splat(diagonal, 56)), x2, v128.load64_splat(diagonal, 48));
  const partial = V.minus(V.minus(y0, x3, v128.load64_splat(diagonal, 24)), x2, v128.load64_splat(diagonal, 16));
  v128.store(own, V.minus(partial, x1, v128.load64_splat(diagonal, 8)), 0);
  v128.store(own, x1, 32);
  v128.store(own, x2, 64);
  v128.store(own, x3, 96);
}
