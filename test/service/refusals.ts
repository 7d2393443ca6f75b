/** Requests that every host must refuse, with the key and the cure. */

import { deflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { type Api, falling, STREAM, steady } from "./scenes.ts";

const disc = steady.bodies[0];
const wall = (x: string) => ({ walls: { left: { velocity: [x, 0] }, right: "outflow" } });

const BAD_SCENES: [string, object, string, RegExp][] = [
  ["a wrong type", { fluid: { viscosity: "thick" } }, "fluid.viscosity", /number/],
  ["an unknown key", { fluid: { viscosity: 1, densty: 1 } }, "fluid.densty", /density/],
  ["a negative viscosity", { fluid: { viscosity: -1 } }, "fluid.viscosity", /positive/],
  ["a body outside the box", { bodies: [{ ...disc, position: [9, 9] }] }, "bodies.0", /box/],
  ["an expression that does not parse", wall("4*(y"), "walls.left.velocity.0", /\(|\)|bracket/],
  ["an expression that gives NaN", wall("sqrt(-1-y)"), "walls.left.velocity.0", /NaN|finite|number/],
  ["net flux into a closed box", { walls: { left: { velocity: [1, 0] } } }, "walls", /outflow/],
];

const circles = Array.from({ length: 65 }, () => disc);
const LARGE_SCENES: [string, object, string][] = [
  ["a million cells a side", { domain: { size: [2, 1], cells: [1e6, 1e6] } }, "domain.cells"],
  ["65 bodies", { bodies: circles }, "bodies"],
  ["30,000 probes", { probes: Array(30_000).fill([0.1, 0.1]) }, "probes"],
  ["a long expression", wall(`${"y+".repeat(5000)}1`), "walls.left.velocity.0"],
  ["10,000 nested brackets in an expression", wall(`${"(".repeat(1e4)}y${")".repeat(1e4)}`), "walls.left.velocity.0"],
  ["a billion steps", { time: { step: 1e-9, end: 1 } }, "time"],
];

export async function expectProblem(answer: Promise<Response>, status: number, code: string, path?: string) {
  const response = await answer;
  const problem = await response.json();
  expect(problem).toMatchObject({ type: expect.any(String), title: expect.any(String), status, code });
  expect([response.status, response.headers.get("content-type")]).toEqual([status, "application/problem+json"]);
  if (path) {
    expect(problem.issues[0].path.slice(0, path.length)).toBe(path);
    expect(problem.detail).toContain(path);
  }
  return problem.detail as string;
}

export function itRefusesBadRequests(api: () => Api): void {
  it.each(BAD_SCENES)("refuses %s, on both routes and in both forms", async (_, change, path, cure) => {
    const scene = { ...steady, ...change };
    expect(await expectProblem(api().post("solve", scene), 422, "invalid-input", path)).toMatch(cure);
    await expectProblem(api().post("chunk", { scene }, STREAM), 422, "invalid-input", `scene.${path}`);
  });

  it.each(LARGE_SCENES)("refuses %s", async (_, change, path) => {
    await expectProblem(api().post("chunk", { scene: { ...steady, ...change } }), 422, "over-limit", `scene.${path}`);
  });

  it("refuses a damaged state, a deflate bomb, and the state of another scene", async () => {
    const { state } = await api().json("chunk", { scene: falling, steps: 1 });
    const bomb = deflateSync(new Uint8Array(1e8), { level: 1 }).toString("base64");
    const flipped = `${state.slice(0, 999)}${state[999] === "A" ? "B" : "A"}${state.slice(1000)}`;
    for (const bad of [flipped, state.slice(0, -64), "", "%%%", bomb, 7]) {
      await expectProblem(api().post("chunk", { scene: falling, state: bad }), 422, "invalid-input", "state");
    }
    const other = api().post("chunk", { scene: { ...falling, gravity: [0, -1] }, state });
    expect(await expectProblem(other, 422, "invalid-input", "state")).toContain("another scene");
  });

  it("refuses what is not JSON, 10,000 nested lists, and a million empty objects", async () => {
    for (const body of ["", "{domain:"]) await expectProblem(api().post("solve", body), 400, "bad-request");
    for (const body of ["null", "[]", "3"]) await expectProblem(api().post("chunk", body), 422, "invalid-input");
    await expectProblem(
      api().post("solve", `{"probes":${"[".repeat(1e4)}${"]".repeat(1e4)}}`),
      422,
      "over-limit",
      "probes",
    );
    await expectProblem(api().post("solve", `["\\\\",${"{},".repeat(1e6)}0]`), 413, "body-too-large");
  });

  it("refuses a body of 100 MB, with or without its length", async () => {
    const body = new Blob(Array(100).fill(new Uint8Array(1e6).fill(32)));
    await expectProblem(api().get("solve", { method: "POST", body }), 413, "body-too-large");
    const streamed = { method: "POST", body: body.stream(), duplex: "half" };
    await expectProblem(api().get("solve", streamed), 413, "body-too-large");
  });

  it("answers the next request as usual", async () => {
    const { bodies } = await api().json("solve", { ...steady, title: "After the refusals" });
    expect(bodies[0].force[0]).toBeGreaterThan(1);
  });
}
