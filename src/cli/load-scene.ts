import { statSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { parseSceneBytes, readSceneFile } from "../node/scene-file/index.ts";
import { quote } from "../scene/wording.ts";
import { parseAssignment, parseValue, setAt } from "./overrides.ts";
import { tell } from "./terminal.ts";

/** A folder does not count: `--out` often gets the name of its example. */
function namesFile(source: string): boolean {
  return /[./\\]/.test(source) || statSync(source, { throwIfNoEntry: false })?.isDirectory() === false;
}

async function readSource(source: string): Promise<unknown> {
  if (source === "-") {
    if (process.stdin.isTTY) tell("Reading the scene from standard input. End it with Ctrl-D.");
    return parseSceneBytes(await buffer(process.stdin), "standard input");
  }
  if (namesFile(source)) return readSceneFile(source);
  const { getExample } = await import("../library/examples.ts");
  return getExample(source, `There is no file or example ${quote(source)}.`).scene;
}

/** The unchecked scene that a command names, with its `--set` options applied in order. */
export async function loadScene(source: string, assignments: readonly string[] = []): Promise<unknown> {
  let scene = await readSource(source);
  for (const assignment of assignments) {
    const { keys, text } = parseAssignment("--set", assignment, "domain.cells=[20,50]");
    scene = setAt(scene, keys, parseValue(keys, text));
  }
  return scene;
}
