import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// The package resolves its own name, so this holds for the sources, the build and an installed copy alike.
const require = createRequire(import.meta.url);
const manifest = require.resolve("cutwater/package.json");

export const packageRoot: string = dirname(manifest);
export const wasmPath: string = join(packageRoot, "dist", "cutwater.wasm");
export const viewerDirectory: string = join(packageRoot, "dist", "viewer");
export const packageVersion: string = (require(manifest) as { version: string }).version;
