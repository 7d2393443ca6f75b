import { checkScene, readSceneFile } from "../node/scene-file/index.ts";
import { parseScene, type Scene } from "../scene/index.ts";
import { getExample } from "./examples.ts";

/** A copy of the scene of one of `exampleNames`, for the caller to change. */
export function exampleScene(name: string): Scene {
  return parseScene(getExample(name).scene);
}

/** Reads a JSON or YAML scene as the command line does, with the files that its shapes name. */
export async function readScene(path: string): Promise<Scene> {
  return checkScene(await readSceneFile(path)).scene;
}
