import { expect, test } from "vitest";
import { parseScene } from "../../src/scene/index.ts";
import { codeBlocks } from "../support/docs.ts";
import { solveScene } from "../support/solver.ts";
import { BASE, refusal } from "./support.ts";

test.each(["docs/scene.md", "docs/shapes.md"])("the scenes in %s run without a warning", (page) => {
  const scenes = codeBlocks(page, "json").map((text) => JSON.parse(text));
  expect(scenes.length).toBeGreaterThan(0);
  for (const scene of scenes) {
    const { bodies, warnings } = solveScene({ ...scene, time: scene.time && { step: 0.01, end: 0.02 } });
    expect(warnings).toEqual([]);
    expect(Math.hypot(...bodies[0].force)).toBeGreaterThan(0);
  }
});

test("the messages in docs/scene.md are real", () => {
  const refused = refusal(() => parseScene({ ...BASE, fluid: { viscocity: 1 }, walls: { left: "periodic" } }));
  for (const line of codeBlocks("docs/scene.md", "text")[0].trim().split("\n")) expect(refused).toContain(line);
});
