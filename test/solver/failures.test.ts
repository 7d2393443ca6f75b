import { describe, expect, it } from "vitest";
import { solveScene } from "../support/solver.ts";
import { disc, runOrFail, tank } from "./runs.ts";

const box = { domain: { size: [1, 1], cells: [10, 10] }, fluid: { viscosity: 1 } };

describe("bad data that only the mesh shows", () => {
  it.each([
    [{ walls: { left: { velocity: [1, 0] } } }, /^walls: a net flux of 1 goes into .*"outflow"/],
    [
      { walls: { top: { velocity: [0, "t"] } }, time: { step: 0.5, end: 1 } },
      /^walls: at t = 0.5 a net flux of 0.5 goes out of/,
    ],
    [
      { bodies: [disc(0.2, [0.5, 0.5], { surfaceVelocity: ["x-0.5", "y-0.5"] })] },
      /^bodies.0.surfaceVelocity: a net flux of 0.251 goes into/,
    ],
    [{ fluid: { viscosity: 1, force: ["sqrt(x-0.5)", 0] } }, /^fluid.force.0: .* gives NaN at x = 0/],
    [
      { walls: { left: "periodic", right: "periodic", top: "slip", bottom: "slip" } },
      /^walls: nothing holds the fluid along x/,
    ],
  ])("is refused: %j", (change, message) => {
    expect(() => solveScene({ ...box, ...change })).toThrow(message);
  });

  it("is refused when a body seals the inflow off from the outflow", () => {
    const dam = { shape: { type: "rectangle", width: 0.35, height: 2 }, position: [0.5, 0.5] };
    expect(() =>
      solveScene({ ...box, walls: { left: { velocity: [1, 0] }, right: "outflow" }, bodies: [dam] }),
    ).toThrow(/net flux of 1 /);
  });

  it("gets a warning when the flux nearly balances", () => {
    const { warnings } = solveScene({ ...box, walls: { left: { velocity: [1, 0] }, right: { velocity: [0.99, 0] } } });
    expect(warnings.map(({ code }) => code)).toEqual(["net-flux"]);
  });
});

describe("a solve that fails says when and why, and keeps its steps", () => {
  it("when a driven body reaches a wall", () => {
    const { failure, history, bodies } = runOrFail(
      tank([disc(0.15, [0.5, 0.5], { motion: { x: { velocity: 1 } } })], { step: 0.1, end: 1 }),
    );
    expect(failure?.message).toMatch(
      /^At t = 0.35\d* bodies.0 reaches the right wall|^At t = 0.349\d* bodies.0 reaches the right wall/,
    );
    expect(history).toHaveLength(3);
    expect(bodies[0].position[0]).toBeLessThan(0.8505);
  });

  it("when a driven body would crush a free one against a wall", () => {
    const bodies = [
      disc(0.15, [0.3, 0.5], { motion: { x: { velocity: 1 } } }),
      disc(0.12, [0.7, 0.5], { motion: { x: "free" } }),
    ];
    const result = runOrFail(tank(bodies, { step: 0.05, end: 1 }));
    expect(result.failure?.code).toBe("collision");
    expect(result.time).toBeCloseTo(0.31, 1);
    expect(result.bodies[1].position[0]).toBeLessThan(0.881);
  });

  it("when the paper's scheme, which has no contact, lands a body", () => {
    const scene = tank(
      [disc(0.15, [0.5, 0.25], { motion: "free", density: 1000 })],
      { step: 0.01, end: 1 },
      { method: { preset: "paper" } },
    );
    expect(runOrFail(scene).failure?.message).toMatch(/reaches the bottom wall.*"robust"/);
  });

  it.each([0.01, 0.3, 0.8])("when explicit coupling meets a body of density %d", (density) => {
    const scene = tank(
      [disc(0.2, [0.5, 0.4], { motion: "free", density })],
      { step: 0.002, end: 0.2 },
      { method: { preset: "paper" } },
    );
    expect(runOrFail(scene).failure).toMatchObject({
      code: "unstable-coupling",
      message: expect.stringContaining('"robust"'),
    });
  });

  it("when there is no steady flow to find", () => {
    const { failure } = runOrFail({ ...box, fluid: { viscosity: 1e-7 }, walls: { top: { velocity: [1, 0] } } });
    expect(failure).toMatchObject({ code: "no-steady-flow", message: expect.stringContaining('"time"') });
  });
});
