import { compileScene, parseScene } from "../../src/scene/index.ts";
import type { Simulation, SimulationOptions, Solver } from "../../src/solver/index.ts";
import { releaseSolver } from "../support/solver.ts";

export const modelOf = (scene: unknown) => compileScene(parseScene(scene));

export function withSimulation<T>(
  scene: unknown,
  options: SimulationOptions,
  use: (simulation: Simulation) => T,
  solver: Solver = releaseSolver(),
): T {
  const simulation = solver.open(modelOf(scene), options);
  try {
    return use(simulation);
  } finally {
    simulation.close();
  }
}

/** Runs until the end, or until a step fails; the result then says why. */
export function runOrFail(scene: unknown, options: SimulationOptions = {}) {
  return withSimulation(scene, options, (simulation) => {
    try {
      while (!simulation.done) simulation.advance();
    } catch (error) {
      if (!simulation.result().failure) throw error;
    }
    return simulation.result();
  });
}

export const disc = (radius: number, position: number[], rest = {}) => ({
  shape: { type: "circle", radius },
  position,
  ...rest,
});

/** A closed unit box of viscous fluid under gravity. */
export const tank = (bodies: object[], time: object, rest = {}) => ({
  domain: { size: [1, 1], cells: [14, 14] },
  fluid: { viscosity: 0.1 },
  gravity: [0, -10],
  bodies,
  time,
  ...rest,
});
