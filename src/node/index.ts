import { Solver } from "../solver/index.ts";
import { loadWasm } from "./wasm.ts";

export { packageRoot, packageVersion, viewerDirectory, wasmPath } from "./paths.ts";
export { loadWasm };

/** A new solver on the package's WASM file, or on the one at `path`. */
export function loadSolver(path?: string): Solver {
  return new Solver(loadWasm(path));
}
