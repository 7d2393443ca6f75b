import { SolveError } from "../src/errors.ts";
import { loadSolver } from "../src/node/index.ts";
import { compileScene, parseScene } from "../src/scene/index.ts";
import type { Result, Simulation, Solver } from "../src/solver/index.ts";

type StepListener = (simulation: Simulation) => void;

let solver: Solver | undefined;

/** Solves a scene as far as it goes. A run that stops early has `failure`. */
export function attempt(scene: unknown, onStep?: StepListener): Result {
  solver ??= loadSolver();
  const simulation = solver.open(compileScene(parseScene(scene)));
  try {
    while (!simulation.done) {
      simulation.advance();
      onStep?.(simulation);
    }
    return simulation.result();
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return simulation.result();
  } finally {
    simulation.close();
  }
}

/** Solves a scene to its end, or throws. */
export function solve(scene: unknown, onStep?: StepListener): Result {
  const result = attempt(scene, onStep);
  if (result.failure) throw new SolveError(result.failure);
  return result;
}
