import { V } from "../support/lanes";

// The dense kernels' storage. A panel is four rows, column after column; a tile is four columns of a panel.
// Addresses are raw here and in the other kernel files, and nowhere else.

export const TILE_BYTES: usize = 128;

export function tilesFor(count: i32): i32 {
  return (count + 3) >> 2;
}

/** The entries of a lower triangle of whole tiles with this many panels; also where the next panel would start. */
export function triangleEntries(panels: i32): i32 {
  return 8 * panels * (panels + 1);
}

/** The same for a factor: a triangle of `pivotPanels` panels, and below it panels of that width. */
export function factorEntries(panels: i32, pivotPanels: i32): i32 {
  if (panels <= pivotPanels) return triangleEntries(panels);
  return triangleEntries(pivotPanels) + 16 * pivotPanels * (panels - pivotPanels);
}

/** Where a row starts in a lower triangle. Its entries are four apart. */
export function rowStart(row: i32): i32 {
  return triangleEntries(row >> 2) + (row & 3);
}

export function addressOf(array: StaticArray<f64>, index: i32): usize {
  assert(index <= array.length);
  return changetype<usize>(array) + (usize(index) << 3);
}

/**
 * target = source − a·bᵀ, for a tile and the first `depth` tiles of two panels. Wider register tiles spill.
 *
 * Each 2 × 2 block is held as its diagonal and its anti-diagonal, so a column of `b` takes two loads and two swaps, not
 * four broadcasts. workerd checks the bounds of every load, and runs this 1.6 times as fast for it.
 *
 * A tile's four columns are written out, which gains up to 14%. The breaks between them are never taken: without them,
 * V8 moves all the loads to the top and spills them.
 */
export function subtractProduct(target: usize, source: usize, a: usize, b: usize, depth: i32): void {
  const top0 = v128.load(source, 0);
  const bottom0 = v128.load(source, 16);
  const top1 = v128.load(source, 32);
  const bottom1 = v128.load(source, 48);
  const top2 = v128.load(source, 64);
  const bottom2 = v128.load(source, 80);
  const top3 = v128.load(source, 96);
  const bottom3 = v128.load(source, 112);
  let c0 = V.diagonal(top0, top1);
  let c1 = V.diagonal(top1, top0);
  let c2 = V.diagonal(top2, top3);
  let c3 = V.diagonal(top3, top2);
  let d0 = V.diagonal(bottom0, bottom1);
  let d1 = V.diagonal(bottom1, bottom0);
  let d2 = V.diagonal(bottom2, bottom3);
  let d3 = V.diagonal(bottom3, bottom2);
  const end = a + usize(depth) * TILE_BYTES;
  for (let p = a, q = b; p < end; p += TILE_BYTES, q += TILE_BYTES) {
    let top = v128.load(p, 0);
    let bottom = v128.load(p, 16);
    let left = v128.load(q, 0);
    let right = v128.load(q, 16);
    c0 = V.minus(c0, top, left);
    d0 = V.minus(d0, bottom, left);
    c1 = V.minus(c1, top, V.swapped(left));
    d1 = V.minus(d1, bottom, V.swapped(left));
    c2 = V.minus(c2, top, right);
    d2 = V.minus(d2, bottom, right);
    c3 = V.minus(c3, top, V.swapped(right));
    d3 = V.minus(d3, bottom, V.swapped(right));
    if (p == 1) break;
    top = v128.load(p, 32);
    bottom = v128.load(p, 48);
    left = v128.load(q, 32);
    right = v128.load(q, 48);
    c0 = V.minus(c0, top, left);
    d0 = V.minus(d0, bottom, left);
    c1 = V.minus(c1, top, V.swapped(left));
    d1 = V.minus(d1, bottom, V.swapped(left));
    c2 = V.minus(c2, top, right);
    d2 = V.minus(d2, bottom, right);
    c3 = V.minus(c3, top, V.swapped(right));
    d3 = V.minus(d3, bottom, V.swapped(right));
    if (p == 2) break;
    top = v128.load(p, 64);
    bottom = v128.load(p, 80);
    left = v128.load(q, 64);
    right = v128.load(q, 80);
    c0 = V.minus(c0, top, left);
    d0 = V.minus(d0, bottom, left);
    c1 = V.minus(c1, top, V.swapped(left));
    d1 = V.minus(d1, bottom, V.swapped(left));
    c2 = V.minus(c2, top, right);
    d2 = V.minus(d2, bottom, right);
    c3 = V.minus(c3, top, V.swapped(right));
    d3 = V.minus(d3, bottom, V.swapped(right));
    if (p == 3) break;
    top = v128.load(p, 96);
    bottom = v128.load(p, 112);
    left = v128.load(q, 96);
    right = v128.load(q, 112);
    c0 = V.minus(c0, top, left);
    d0 = V.minus(d0, bottom, left);
    c1 = V.minus(c1, top, V.swapped(left));
    d1 = V.minus(d1, bottom, V.swapped(left));
    c2 = V.minus(c2, top, right);
    d2 = V.minus(d2, bottom, right);
    c3 = V.minus(c3, top, V.swapped(right));
    d3 = V.minus(d3, bottom, V.swapped(right));
  }
  v128.store(target, V.diagonal(c0, c1), 0);
  v128.store(target, V.diagonal(d0, d1), 16);
  v128.store(target, V.diagonal(c1, c0), 32);
  v128.store(target, V.diagonal(d1, d0), 48);
  v128.store(target, V.diagonal(c2, c3), 64);
  v128.store(target, V.diagonal(d2, d3), 80);
  v128.store(target, V.diagonal(c3, c2), 96);
  v128.store(target, V.diagonal(d3, d2), 112);
}

/**
 * With `diagonal` holding a unit lower triangle L, and D⁻¹ in place of its ones: tile = tile·L⁻ᵀ and scaled = tile·D⁻¹.
 */
export function solveTile(tile: usize, scaled: usize, diagonal: usize): void {
  for (let half: usize = 0; half < 32; half += 16) {
    const at = tile + half;
    const w0 = v128.load(at, 0);
    const w1 = V.minus(v128.load(at, 32), w0, v128.load64_splat(diagonal, 8));
    let w2 = V.minus(v128.load(at, 64), w0, v128.load64_splat(diagonal, 16));
    let w3 = V.minus(v128.load(at, 96), w0, v128.load64_splat(diagonal, 24));
    w2 = V.minus(w2, w1, v128.load64_splat(diagonal, 48));
    w3 = V.minus(V.minus(w3, w1, v128.load64_splat(diagonal, 56)), w2, v128.load64_splat(diagonal, 88));
    v128.store(at, w1, 32);
    v128.store(at, w2, 64);
    v128.store(at, w3, 96);
    v128.store(scaled + half, V.mul(w0, v128.load64_splat(diagonal, 0)), 0);
    v128.store(scaled + half, V.mul(w1, v128.load64_splat(diagonal, 40)), 32);
    v128.store(scaled + half, V.mul(w2, v128.load64_splat(diagonal, 80)), 64);
    v128.store(scaled + half, V.mul(w3, v128.load64_splat(diagonal, 120)), 96);
  }
}
