import { ok } from "node:assert";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { KernelExports } from "../../src/solver/exports.ts";
import type { Kernel } from "../../src/solver/kernel.ts";
import { atLeast, type Benchmark } from "../benchmark.ts";
import { type LinearSystem, linearSystem, relativeResidual } from "../measure/linear-system.ts";
import type { Peer } from "../measure/peers.ts";
import { FALL } from "../measure/scenes.ts";
import { solve } from "../measure/solving.ts";
import { interleave, warmUp } from "../measure/timing.ts";
import { inspect, inspectableWasm, WatchedSolver } from "../measure/watched-solver.ts";
import { digits, duration, race, small } from "../report/words.ts";

const MOST_RESIDUAL = 1e-10;

/** Starts the fall on a new instance, and runs `task` where the first step would factor the matrix it has assembled. */
function atFirstMatrix<T>(task: (kernel: Kernel) => T): T {
  const solver = new WatchedSolver(inspectableWasm());
  const { kernel } = solver;
  const { call } = kernel;
  const outcomes: T[] = [];
  const iterate: KernelExports["iterate"] = (...args) => {
    if (outcomes.length === 0) outcomes.push(task(kernel));
    return call.iterate(...args);
  };
  Object.assign(kernel, { call: { ...call, iterate } });
  solve(FALL, { solver, steps: 1 });
  ok(outcomes.length > 0, "The first step did not call iterate.");
  return outcomes[0];
}

function exportMatrix(kernel: Kernel): LinearSystem {
  inspect(kernel).factorMatrix(false, true);
  return linearSystem(kernel.answer(inspect(kernel).queryMatrix()));
}

interface Solution {
  readonly ms: number;
  readonly x: Float64Array;
}

function solveFromCold({ dofs, rhs }: LinearSystem): Solution {
  const start = performance.now();
  return atFirstMatrix((kernel) => {
    const call = inspect(kernel);
    const vector = (): Float64Array => kernel.floatsAt(call.rightHandSideAddress());
    call.factorMatrix(false, true);
    const given = vector().fill(0);
    for (let k = 0; k < dofs.length; k++) given[dofs[k]] = rhs[k];
    call.solveInPlace();
    const ms = performance.now() - start;
    const found = vector();
    return { ms, x: Float64Array.from(dofs, (dof) => found[dof]) };
  });
}

function solveNatively(peer: Peer, folder: string, solver: string): Solution {
  const { seconds } = peer(folder, solver);
  return { ms: 1000 * seconds, x: new Float64Array(Uint8Array.from(readFileSync(join(folder, "solution"))).buffer) };
}

export const matrix: Benchmark = {
  name: "matrix",
  async run({ longRounds }, { mumps, superlu }) {
    const system = atFirstMatrix(exportMatrix);
    const folder = mkdtempSync(join(tmpdir(), "cutwater-matrix-"));
    try {
      writeFileSync(join(folder, "terms"), system.terms);
      writeFileSync(join(folder, "rhs"), system.rhs);
      const solvers = [
        { name: "Cutwater", solve: () => solveFromCold(system) },
        ...(mumps ? [{ name: "MUMPS LU", solve: () => solveNatively(mumps, folder, "mumps-lu") }] : []),
        ...(mumps ? [{ name: "MUMPS LDLᵀ", solve: () => solveNatively(mumps, folder, "mumps-ldlt") }] : []),
        ...(superlu ? [{ name: "SuperLU", solve: () => solveNatively(superlu, folder, "superlu") }] : []),
      ];
      warmUp(solvers[0].solve);
      const residuals: number[] = [];
      const times = await interleave(
        longRounds,
        solvers.map((solver, index) => () => {
          const { ms, x } = solver.solve();
          residuals[index] = relativeResidual(system, x);
          ok(residuals[index] < MOST_RESIDUAL, `${solver.name} leaves a relative residual of ${residuals[index]}.`);
          return ms;
        }),
      );
      const all = solvers.map(({ name }, index) => ({ name, ms: times[index], residual: residuals[index] }));
      const best = all
        .slice(1)
        .sort((a, b) => a.ms - b.ms)
        .at(0);
      const each = all.map(({ name, ms, residual }) => `${name} ${duration(ms)}, ${small(residual)}`);
      const work = "Order, factor and solve the ellipse's matrix from cold";
      return {
        rows: [race(work, times[0], best?.name ?? "", best?.ms, atLeast(1, 3))],
        note: `${digits(system.dofs.length, 6)} unknowns, ${longRounds} rounds. Times, and relative residuals on the
          same right-hand side: ${each.join("; ")}.`,
      };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  },
};
