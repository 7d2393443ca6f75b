import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join } from "node:path";
import { publint } from "publint";
import { beforeAll, expect, it } from "vitest";
import { packageRoot } from "../../src/node/paths.ts";
import { scratchFolder } from "../support/scratch.ts";
import { compileAndRun } from "./consumer.ts";

const manifest = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));
const project = scratchFolder();
const installed = join(project, "node_modules/cutwater");

// An installation without the registry: the packed files, beside the declared dependencies alone.
// `npm run test:install` does the real thing.
beforeAll(() => {
  for (const path of ["package.json", ...manifest.files]) {
    cpSync(join(packageRoot, path), join(installed, path), { recursive: true });
  }
  for (const name of Object.keys(manifest.dependencies)) {
    const link = join(project, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(packageRoot, "node_modules", name), link, "junction");
  }
});

it("passes publint", async () => {
  expect((await publint({ pkgDir: installed, pack: false, level: "warning" })).messages).toEqual([]);
});

it("serves a strict TypeScript project, and the examples of docs/library.md", () => {
  const [entryPoints, steady, frames, errors] = compileAndRun(project);
  expect(Number.parseFloat(entryPoints)).toBeLessThan(1e-3);
  expect(steady).toMatch(/drag: \d/);
  expect(frames).toContain("time,body0_x");
  expect(errors).toMatch(/^fluid.viscocity .*"viscosity"/);
});

it("depends on just the packages that it imports", () => {
  const library = join(installed, "dist/lib");
  const imported = (readdirSync(library, { recursive: true }) as string[])
    .filter((name) => name.endsWith(".js"))
    .flatMap((name) => [
      ...readFileSync(join(library, name), "utf8").matchAll(
        /(?:^(?:im|ex)port .*from |import\()"((?:@[\w-]+\/)?\w[\w:-]*)/gm,
      ),
    ])
    .map(([, name]) => name)
    .filter((name) => !isBuiltin(name));
  expect([...new Set(imported)].sort()).toEqual(Object.keys(manifest.dependencies).sort());
});

it("ties the lockfile to no registry", () => {
  expect(readFileSync(join(packageRoot, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
