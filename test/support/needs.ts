import { describe, it } from "vitest";
import { CHROMIUM_CURE, findChromium } from "./chromium.ts";
import { findPython } from "./python.ts";

/** Without `tool` the suite says that it was skipped. Under CI that is a failure. */
function describeWith(tool: string | undefined, lack: string, name: string, suite: (tool: string) => void): void {
  if (tool) {
    describe(name, () => suite(tool));
  } else if (process.env.CI && !["0", "false"].includes(process.env.CI)) {
    it(name, () => {
      throw new Error(`CI must not skip these tests. ${lack}`);
    });
  } else {
    process.stderr.write(`Skipped "${name}". ${lack}\n`);
    it.skip(name, () => {});
  }
}

/** `describe` for browser tests. Launch the browser inside it, with `launchChromium`. */
export function describeInChromium(name: string, suite: () => void): void {
  describeWith(findChromium(), `Chromium was not found: ${CHROMIUM_CURE}.`, name, suite);
}

/** `describe` for tests that run Python; the suite gets the interpreter's path. */
export function describeWithPython(name: string, modules: readonly string[], suite: (python: string) => void): void {
  const lack = `No Python with ${modules.join(" and ")} was found: install them, or set PYTHON to one that has them.`;
  describeWith(findPython(modules), lack, name, suite);
}
