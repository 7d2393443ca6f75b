// node scripts/build.js [--force] [wasm] [checked] [bench] [library] [viewer]
import { parseArgs } from "node:util";
import { build } from "./parts.js";
import { main } from "./process.js";

await main(async () => {
  const { values, positionals } = parseArgs({ options: { force: { type: "boolean" } }, allowPositionals: true });
  await build(positionals, values.force);
});
