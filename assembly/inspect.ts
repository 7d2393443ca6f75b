// A second entry, beside index.ts, of the builds for tests and benchmarks: windows on the workings.
import { freshOut } from "./api/queries";
import { grid, problem } from "./api/setup";
import { TRIANGLE_DOFS } from "./mesh/grid";
import { subtractProduct, TILE_BYTES } from "./sparse/tiles";
import { List } from "./support/list";
import { allocate } from "./support/memory";
import { Meter } from "./support/meter";

export { resetMemory } from "./support/memory";

/** The fluid's area and the surface's length, as the rules of the assembly see them. */
export function queryQuadrature(): i32 {
  const system = problem.system;
  const mesh = system.mesh;
  let cells = 0.0;
  let length = 0.0;
  for (let triangle = 0; triangle < mesh.kind.length; triangle++) if (mesh.isFluid(triangle)) cells += 0.5;
  for (let k = 0; k < mesh.cut.length; k++) {
    const rule = mesh.fitted.select(k);
    for (let q = 0; q < rule.count; q++) cells += rule.weight[q];
  }
  for (let k = 0; k < system.surface.points.length; k++) length += system.surface.points[k].weight;
  const out = freshOut();
  out.push(cells * grid.hx * grid.hy);
  out.push(length);
  return out.length;
}

/** Pivots replaced, and velocity pivots below zero, since the problem began. */
export function queryPivotFlaws(): i32 {
  const out = freshOut();
  out.push(f64(problem.system.factors.builder.flaws.replaced));
  out.push(f64(problem.system.factors.builder.flaws.negative));
  return out.length;
}

/** Row, column and value of each term of the matrix that was last factored; equal places add up. */
export function queryMatrix(): i32 {
  const matrix = problem.system.matrix;
  const out = freshOut();
  const dofs = new StaticArray<i32>(TRIANGLE_DOFS);
  for (let triangle = 0; triangle < matrix.mesh.kind.length; triangle++) {
    if (!matrix.mesh.isActive(triangle)) continue;
    for (let k = 0; k < TRIANGLE_DOFS; k++) dofs[k] = grid.dof(triangle, k);
    writeTerms(out, dofs, 0, matrix.triangleMatrix(triangle), 0, TRIANGLE_DOFS, 1.0);
  }
  const blocks = matrix.blocks;
  for (let k = 0; k < blocks.all.length; k++) {
    const block = blocks.all[k];
    writeTerms(out, blocks.dofs.data, block.dofs, blocks.values.data, block.values, block.size, block.scale);
  }
  for (let dof = 0; dof < grid.dofCount; dof++) {
    dofs[0] = dof;
    writeTerms(out, dofs, 0, matrix.extraDiagonal, dof, 1, 1.0);
  }
  return out.length;
}

function writeTerms(
  out: List<f64>,
  dofs: StaticArray<i32>,
  first: i32,
  values: StaticArray<f64>,
  start: i32,
  size: i32,
  scale: f64,
): void {
  for (let k = 0; k < size * size; k++) {
    const row = grid.unknown[dofs[first + k / size]];
    const column = grid.unknown[dofs[first + (k % size)]];
    if (row < 0 || column < 0 || values[start + k] == 0.0) continue;
    out.push(f64(row));
    out.push(f64(column));
    out.push(scale * values[start + k]);
  }
}

/** Factors the assembled matrix: the Jacobian or not, and with shared and kept fronts or with every front made anew. */
export function factorMatrix(jacobian: bool, reuse: bool): void {
  problem.system.factor(jacobian, reuse);
}

/** Where `solveInPlace` takes its right-hand side. */
export function rightHandSideAddress(): usize {
  return changetype<usize>(problem.iteration.correction);
}

export function solveInPlace(): void {
  const x = problem.iteration.correction;
  problem.system.substitution.forward(x);
  problem.system.substitution.solveBodies(x, 0);
  problem.system.substitution.backward(x);
}

export function largeFrontFlops(): f64 {
  return Meter.largeFrontFlops;
}

/** The dense kernel alone, on square matrices of `panels` panels that are already packed. Returns its operations. */
export function multiplySquares(panels: i32, repeats: i32): f64 {
  const entries = 16 * panels * panels;
  const a = changetype<usize>(allocate<f64>(entries).fill(1e-3));
  const b = changetype<usize>(allocate<f64>(entries).fill(1e-3));
  const c = changetype<usize>(allocate<f64>(entries));
  const span = usize(panels) * TILE_BYTES;
  for (let k = 0; k < repeats * panels; k++) {
    const row = usize(k % panels) * span;
    for (let j: usize = 0; j < usize(panels); j++) {
      subtractProduct(c + row + j * TILE_BYTES, c + row + j * TILE_BYTES, a + row, b + j * span, panels);
    }
  }
  return 2.0 * f64(repeats) * f64(entries) * f64(4 * panels);
}
