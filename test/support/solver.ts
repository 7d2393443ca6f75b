import { join } from "node:path";
import { loadSolver, packageRoot } from "../../src/node/index.ts";
import { compileScene, parseScene } from "../../src/scene/index.ts";
import type { Result, Solver } from "../../src/solver/index.ts";

export const checkedWasmPath = join(packageRoot, "build", "cutwater.checked.wasm");

/** The build that ships. */
export const releaseSolver = (): Solver => loadSolver();

/** The slower build that traps on an index out of bounds or a failed assertion. */
export const checkedSolver = (): Solver => loadSolver(checkedWasmPath);

/** Solves a scene to its end. A failed solve throws. */
export function solveScene(scene: unknown, solver: Solver = releaseSolver()): Result {
  const simulation = solver.open(compileScene(parseScene(scene)));
  try {
    while (!simulation.done) simulation.advance();
    return simulation.result();
  } finally {
    simulation.close();
  }
}
