import { examples } from "../examples/index.ts";
import { getExample } from "../library/examples.ts";
import { formatJson } from "./format-json.ts";
import { alignColumns, print, tell } from "./terminal.ts";

export async function examplesCommand(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  if (name !== undefined) return print(formatJson(getExample(name).scene));
  if (json) return print(`${JSON.stringify(examples)}\n`);
  const rows = examples.map(({ name, title, reynolds, scene }) => [
    name,
    scene.time ? "in time" : "steady",
    reynolds === 0 ? "Stokes" : `Re ${reynolds}`,
    title,
  ]);
  await print(`${alignColumns(rows).join("\n")}\n`);
  tell("\nSolve one with `cutwater run NAME`, or print its scene with `cutwater examples NAME`.");
}
