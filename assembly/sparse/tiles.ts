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

/** target = source − a·bᵀ, for a tile and the first `depth` tiles of two panels. Wider register tiles spill. */
export function subtractProduct(target: usize, source: usize, a: usize, b: usize, depth: i32): void {
  let c0 = v128.load(source, 0);
  let d0 = v128.load(source, 16);
  let c1 = v128.load(source, 32);
  let d1 = v128.load(source, 48);
  let c2 = v128.load(source, 64);
  let d2 = v128.load(source, 80);
  let c3 = v128.load(source, 96);
  let d3 = v128.load(source, 112);
  const end = a + usize(depth) * TILE_BYTES;
  for (let p = a, q = b; p < end; p += 64, q += 64) {
    let top = v128.load(p, 0);
    let bottom = v128.load(p, 16);
    let factor = v128.load64_splat(q, 0);
    c0 = V.minus(c0, top, factor);
    d0 = V.minus(d0, bottom, factor);
    factor = v128.load64_splat(q, 8);
    c1 = V.minus(c1, top, factor);
    d1 = V.minus(d1, bottom, factor);
    factor = v128.load64_splat(q, 16);
    c2 = V.minus(c2, top, factor);
    d2 = V.minus(d2, bottom, factor);
    factor = v128.load64_splat(q, 24);
    c3 = V.minus(c3, top, factor);
    d3 = V.minus(d3, bottom, factor);
    // Never taken. Without a branch here V8 interleaves the two columns and spills, which costs 28%.
    if (p == 0) break;
    top = v128.load(p, 32);
    bottom = v128.load(p, 48);
    factor = v128.load64_splat(q, 32);
    c0 = V.minus(c0, top, factor);
    d0 = V.minus(d0, bottom, factor);
    factor = v128.load64_splat(q, 40);
    c1 = V.minus(c1, top, factor);
    d1 = V.minus(d1, bottom, factor);
    factor = v128.load64_splat(q, 48);
    c2 = V.minus(c2, top, factor);
    d2 = V.minus(d2, bottom, factor);
    factor = v128.load64_splat(q, 56);
    c3 = V.minus(c3, top, factor);
    d3 = V.minus(d3, bottom, factor);
  }
  v128.store(target, c0, 0);
  v128.store(target, d0, 16);
  v128.store(target, c1, 32);
  v128.store(target, d1, 48);
  v128.store(target, c2, 64);
  v128.store(target, d2, 80);
  v128.store(target, c3, 96);
  v128.store(target, d3, 112);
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
