import { findExample } from "../src/examples/index.ts";

export type SceneData = Record<string, unknown>;

/** Values by dotted path, as `--set` takes them. `undefined` removes the key. */
export type Changes = Readonly<Record<string, unknown>>;

export function changed(scene: Readonly<SceneData>, changes: Changes): SceneData {
  const copy: SceneData = structuredClone(scene);
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split(".");
    let parent = copy;
    for (const key of keys.slice(0, -1)) {
      parent[key] ??= {};
      parent = parent[key] as SceneData;
    }
    if (value === undefined) delete parent[keys[keys.length - 1]];
    else parent[keys[keys.length - 1]] = structuredClone(value);
  }
  return copy;
}

export function example(name: string, changes: Changes = {}): SceneData {
  const found = findExample(name);
  if (!found) throw new Error(`There is no example called ${name}.`);
  return changed(found.scene, changes);
}

export function circle(radius: number): { type: "circle"; radius: number } {
  return { type: "circle", radius };
}

export function allWalls(wall: unknown): SceneData {
  return { left: wall, right: wall, bottom: wall, top: wall };
}

export function meshLabel(cells: readonly number[]): string {
  return `${cells.join("×")} cells`;
}
