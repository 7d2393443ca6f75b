import { existsSync } from "node:fs";
import { join } from "node:path";
import { loadWasm, packageRoot } from "../../src/node/index.ts";
import type { KernelExports, Phase } from "../../src/solver/exports.ts";
import { Solver } from "../../src/solver/index.ts";
import { Kernel } from "../../src/solver/kernel.ts";

/** The functions of `assembly/inspect.ts`. */
interface Inspection extends KernelExports {
  queryMatrix(): number;
  factorMatrix(jacobian: boolean, reuse: boolean): void;
  rightHandSideAddress(): number;
  solveInPlace(): void;
  largeFrontFlops(): number;
  multiplySquares(panels: number, repeats: number): number;
  resetMemory(limitBytes: number, startBytes: number): void;
}

export const inspect = (kernel: Kernel): Inspection => kernel.call as Inspection;

/** The release build with those functions added. */
export function inspectableWasm(): WebAssembly.Module {
  const path = join(packageRoot, "build", "cutwater.bench.wasm");
  if (!existsSync(path)) throw new Error(`${path} is missing. "npm run bench" builds it.`);
  return loadWasm(path);
}

/** A solver on one instance that the caller holds, for one simulation at a time. */
export class WatchedSolver extends Solver {
  readonly kernel: Kernel;

  constructor(module: WebAssembly.Module) {
    super(module);
    this.kernel = new Kernel(module);
  }

  protected override createKernel(): Kernel {
    return this.kernel;
  }
}

export type Stage = Phase | "encode";

/** The milliseconds that a task spends in each phase. It may name a stage of its own with `enter`. */
export function timeByPhase(kernel: Kernel, task: (enter: (stage: Stage) => void) => void): Map<Stage, number> {
  const spent = new Map<Stage, number>();
  let current: Stage = "other";
  let since = performance.now();
  const enter = (stage: Stage): void => {
    const now = performance.now();
    spent.set(current, (spent.get(current) ?? 0) + now - since);
    [current, since] = [stage, now];
  };
  kernel.onPhase = enter;
  try {
    task(enter);
    enter("other");
  } finally {
    kernel.onPhase = undefined;
  }
  return spent;
}
