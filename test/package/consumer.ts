/** What a project that has installed the package must be able to do. Both installation checks use it. */

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../src/node/paths.ts";
import { codeBlocks } from "../support/docs.ts";

const ENTRY_POINTS = `
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { exampleScene, type Result, type SceneInput } from "cutwater";
import { createApp } from "cutwater/app";
import { run } from "cutwater/client";
import type Wasm from "cutwater/cutwater.wasm";
import type { CutwaterViewElement } from "cutwater/element";

// @ts-expect-error: the types must be real, and not any.
export const wrong: SceneInput = { domain: { size: [1, 1] }, fluid: { viscosity: "thick" } };
export const view = (): CutwaterViewElement => document.createElement("cutwater-view");

const solver: typeof Wasm = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve("cutwater/cutwater.wasm")));
const app = createApp({ solver });
const fetch = (url: string, init: RequestInit) => app.request(url, init);
const result: Result = await run(exampleScene("manufactured"), { endpoint: "http://127.0.0.1", fetch }).finish();
console.log(result.errors?.velocityL2);
`;

/** Compiles the library page's examples and a use of each entry point strictly, runs them, and returns their output. */
export function compileAndRun(project: string): string[] {
  const sources = [ENTRY_POINTS, ...codeBlocks("docs/library.md", "ts")];
  for (const [index, source] of sources.entries()) writeFileSync(join(project, `use${index}.mts`), source);
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    module: "nodenext",
    target: "es2022",
    types: ["node"],
    typeRoots: [join(packageRoot, "node_modules/@types")],
  };
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["*.mts"] }));
  const node = (path: string): string => {
    try {
      return execFileSync(process.execPath, [path], { cwd: project, encoding: "utf8" });
    } catch (error) {
      throw new Error(`${error}\n${(error as { stdout: string }).stdout}`);
    }
  };
  node(join(packageRoot, "node_modules/typescript/bin/tsc"));
  return sources.map((_, index) => node(`use${index}.mjs`));
}
