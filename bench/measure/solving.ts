import { SolveError } from "../../src/errors.ts";
import { loadSolver } from "../../src/node/index.ts";
import { compileScene, parseScene } from "../../src/scene/index.ts";
import type { Result, Simulation, Solver } from "../../src/solver/index.ts";

export interface Solved {
  readonly result: Result;
  /** From the scene's JSON to the result. */
  readonly ms: number;
  /** As the solver counts it, which is the same in every run. */
  readonly work: number;
  /** The size that the WASM memory has grown to. */
  readonly bytes: number;
}

export interface SolveOptions {
  /** At most this many. */
  readonly steps?: number;
  /** By default a new one, with a new WASM instance: only the compiled code is reused. */
  readonly solver?: Solver;
  afterStep?(simulation: Simulation): void;
}

export function solve(scene: unknown, options: SolveOptions = {}): Solved {
  const start = performance.now();
  const { steps = Number.POSITIVE_INFINITY, solver = loadSolver(), afterStep } = options;
  const simulation = solver.open(compileScene(parseScene(scene)));
  for (let step = 0; step < steps && !simulation.done; step++) {
    simulation.advance();
    afterStep?.(simulation);
  }
  const result = simulation.result();
  const ms = performance.now() - start;
  const { work } = simulation;
  simulation.close();
  return { result, ms, work, bytes: solver.idleBytes };
}

/** The mean over a scene's first steps, with their share of the start. */
export const stepMs = (scene: unknown, steps: number): number => solve(scene, { steps }).ms / steps;

/** A candidate's cost and error. One so coarse that its solve fails is only inaccurate. */
export function trial(scene: unknown, errorOf: (result: Result) => number): { work: number; error: number } {
  try {
    const { result, work } = solve(scene);
    return { work, error: errorOf(result) };
  } catch (error) {
    if (!(error instanceof SolveError)) throw error;
    return { work: Number.POSITIVE_INFINITY, error: Number.POSITIVE_INFINITY };
  }
}

export const cheapest = <T extends { readonly work: number }>(candidates: readonly T[]): T | undefined =>
  candidates.toSorted((a, b) => a.work - b.work)[0];

/** The candidates from which all that are at least as fine are accurate too, so that they do not pass by luck. */
export function settled<T>(all: readonly T[], accurate: (one: T) => boolean, asFine: (a: T, b: T) => boolean): T[] {
  return all.filter((candidate) => all.every((other) => !asFine(other, candidate) || accurate(other)));
}
