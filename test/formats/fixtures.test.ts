/** Files that version 1 wrote. They are never written again: every later release must still open them. */

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { localTransport } from "../../src/chunk/local-transport.ts";
import { run } from "../../src/client/index.ts";
import { type DecodedFrame, decodeFrame, decodeRecording } from "../../src/formats/index.ts";
import { decodeStream } from "../../src/formats/stream.ts";
import { releaseSolver, solveScene } from "../support/solver.ts";
import { collect, errorOverRange, sampleFrame, sampleResult, sampleScene } from "./samples.ts";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/formats/${name}`, import.meta.url));

function expectSample(decoded: DecodedFrame, time: number) {
  const frame = sampleFrame(time);
  const { surface, ...body } = frame.bodies[0];
  expect(decoded).toMatchObject({
    time,
    cells: [6, 4],
    nodes: frame.nodes,
    triangles: frame.triangles,
    bodies: [body],
  });
  for (const name of ["velocityX", "velocityY", "pressure"] as const) {
    expect(errorOverRange(frame[name], decoded[name])).toBeLessThan(2.5e-4);
  }
  expect(decoded.bodies[0].surface.map(({ shear }) => shear)).toEqual(
    surface.map(({ shear }) => expect.closeTo(shear, 3)),
  );
}

describe("version 1", () => {
  it("of a frame", () => expectSample(decodeFrame(fixture("frame-1.bin")), 0.25));

  it("of a stream", async () => {
    const [frame, ...rest] = await collect(decodeStream([fixture("stream-1.bin")]));
    expectSample(decodeFrame(frame.type === "frame" ? frame.bytes : ""), 0.25);
    expect(rest).toEqual([
      { type: "step", step: 1, time: 0.25 },
      { type: "end", result: sampleResult(), state: "opaque", done: true },
    ]);
  });

  it("of a recording", () => {
    const { frames, ...rest } = decodeRecording(fixture("recording-1.cutwater"));
    expect(rest).toEqual({ scene: sampleScene, result: sampleResult(), truncated: false });
    for (const [i, time] of [0, 0.25].entries()) expectSample(decodeFrame(frames[i]), time);
  });

  it("of a scene, and of its state after four of its eight steps", async () => {
    const scene = JSON.parse(fixture("scene-1.json").toString());
    const resume = { state: fixture("state-1.txt").toString().trim() };
    const resumed = run(scene, { transport: localTransport(releaseSolver()), resume });
    expect((await collect(resumed)).map(({ step }) => step)).toEqual([5, 6, 7, 8]);

    // A later solver may differ in its digits, so the bar is a hundredth of the body's way and of its drag.
    const [{ position, force }] = (await resumed.finish()).bodies;
    const [unbroken] = solveScene(scene).bodies;
    const fall = scene.bodies[0].position[1] - unbroken.position[1];
    expect(Math.abs(position[1] - unbroken.position[1])).toBeLessThan(0.01 * fall);
    expect(Math.abs(force[1] / unbroken.force[1] - 1)).toBeLessThan(0.01);
  });
});
