import { expect, it } from "vitest";
import * as cutwater from "../../src/index.ts";
import { doomed, shearedDisc, shortFall } from "../support/scenes.ts";

const { exampleScene, IncompleteSolveError, InputError, SolveError, simulate, solve } = cutwater;

it("exports just what is promised", () => {
  expect(Object.keys(cutwater).sort()).toEqual([
    "IncompleteSolveError",
    "InputError",
    "NodeKind",
    "SolveError",
    "TriangleKind",
    "exampleNames",
    "exampleScene",
    "historyCsv",
    "parseScene",
    "readScene",
    "simulate",
    "solve",
    "surfaceCsv",
  ]);
});

it("steps through the frames of the run that solve gives", async () => {
  const fractions: number[] = [];
  const result = await solve(shortFall, { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect([fractions.length, fractions.at(-1)]).toEqual([10, 1]);

  const run = simulate(shortFall, { every: 4 });
  const frames = [];
  for await (const frame of run) frames.push(frame);
  expect(run.result).toEqual(result);
  const heights = [3, 7, 9].map((index) => result.history[index].bodies[0].position[1]);
  expect(frames.map(({ bodies }) => bodies[0].position[1])).toEqual([1, ...heights]);
  expect(frames[1].velocityY).not.toEqual(frames[3].velocityY);
});

it("keeps interleaved runs apart", async () => {
  const alone = [await solve(shortFall), await solve(shearedDisc)];
  const together = await Promise.all([solve(shortFall), solve(shearedDisc)]);
  expect(together.map(({ bodies }) => bodies)).toEqual(alone.map(({ bodies }) => bodies));
});

it("rejects a bad scene with its key, and a failed solve with its steps", async () => {
  const bad = await solve({ ...shortFall, fluid: { viscosity: -1 } }).catch((error) => error);
  expect(bad).toBeInstanceOf(InputError);
  expect(bad.issues[0].path).toBe("fluid.viscosity");

  const failed = await solve(doomed).catch((error) => error);
  expect(failed).toBeInstanceOf(IncompleteSolveError);
  expect(failed).toBeInstanceOf(SolveError);
  expect(failed.result.history.at(-1).time).toBe(failed.time);
});

it("stops at an abort, even one from a timer", async () => {
  const endless = { ...shearedDisc, time: { step: 0.001, end: 1000 } };
  await expect(solve(endless, { signal: AbortSignal.timeout(100) })).rejects.toMatchObject({ name: "TimeoutError" });
});

it("hands out copies of the examples", () => {
  exampleScene("falling-ellipse").fluid.viscosity = 5;
  expect(exampleScene("falling-ellipse").fluid.viscosity).toBe(1);
  expect(() => exampleScene("cavety")).toThrow('Did you mean "cavity"?');
});
