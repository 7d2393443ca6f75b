import { existsSync, readFileSync } from "node:fs";
import { wasmPath } from "./paths.ts";

const modules = new Map<string, WebAssembly.Module>();

/** The compiled solver; each file is compiled once a thread. */
export function loadWasm(path: string = wasmPath): WebAssembly.Module {
  let module = modules.get(path);
  if (!module) {
    if (!existsSync(path)) throw new Error(`The solver is not built: ${path} is missing. Run "npm run build".`);
    module = new WebAssembly.Module(readFileSync(path));
    modules.set(path, module);
  }
  return module;
}
