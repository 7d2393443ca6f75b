import { describe, expect, it } from "vitest";
import { solveScene } from "../support/solver.ts";
import { disc, tank } from "./runs.ts";

const CELL = 1 / 14;
/** A body so heavy that the fluid is nothing to it. */
const massive = { density: 1e6 };

describe("mechanisms", () => {
  it("swings a pendulum with the period of its moment about the pivot", () => {
    const [radius, arm, start] = [0.12, 0.4, 0.05];
    const position = [0.5 + arm * Math.sin(start), 0.8 - arm * Math.cos(start)];
    const period = 2 * Math.PI * Math.sqrt((arm ** 2 + radius ** 2 / 2) / (10 * arm));
    const body = disc(radius, position, { angle: start, pivot: [0, arm], motion: { angle: "free" }, ...massive });
    const { history } = solveScene(tank([body], { step: period / 200, end: period / 2 }));
    expect(Math.abs(history[49].bodies[0].angle / start)).toBeLessThan(0.005);
    expect(history[99].bodies[0].angle / start).toBeCloseTo(-1, 2);
    for (const { bodies } of history)
      expect(Math.hypot(bodies[0].position[0] - 0.5, bodies[0].position[1] - 0.8)).toBeCloseTo(arm, 12);
  });

  it("follows a damped spring", () => {
    const body = disc(0.15, [0.5, 0.5], { motion: { x: { stiffness: 26e6, damping: 2e6, rest: 0.1 } }, mass: 1e6 });
    for (const { time, bodies } of solveScene(tank([body], { step: 0.005, end: 0.5 })).history) {
      expect(bodies[0].position[0]).toBeCloseTo(
        0.6 - Math.exp(-time) * (0.1 * Math.cos(5 * time) + 0.02 * Math.sin(5 * time)),
        3,
      );
    }
  });

  it("puts a driven body where its velocity's integral says", () => {
    const body = disc(0.15, [0.5, 0.5], { motion: { y: { velocity: "0.5*cos(5*t)" } } });
    expect(solveScene(tank([body], { step: 0.05, end: 0.4 })).bodies[0].position[1]).toBeCloseTo(
      0.5 + 0.1 * Math.sin(2),
      9,
    );
  });
});

describe("contact", () => {
  it.each([0.02, 50])("brings a dropped disc to rest on the floor, without a bounce, at a step of %d", (step) => {
    const { history, bodies } = solveScene(
      tank([disc(0.15, [0.5, 0.6], { motion: { y: "free" }, density: 50 })], { step, end: Math.max(1.2, 2 * step) }),
    );
    const heights = history.map((entry) => entry.bodies[0].position[1]);
    heights.forEach((height, k) => {
      expect(height).toBeLessThan((heights[k - 1] ?? 0.6) + 1e-9);
    });
    expect((bodies[0].position[1] - 0.15) / CELL).toBeCloseTo(0.05, 2);
    expect(Math.abs(bodies[0].velocity[1])).toBeLessThan(1e-7);
  });

  it.each([0.1, 100])(
    "stays bounded when a fast, heavy disc hits another in a narrow shaft, at a step of %d",
    (step) => {
      const shelf = { shape: { type: "rectangle", width: 0.3, height: 0.1 }, position: [0.3, 0.8] };
      const discs = [
        disc(0.16, [0.29, 1.7], { motion: "free", density: 20 }),
        disc(0.16, [0.32, 2.6], { motion: "free", density: 1000 }),
      ];
      const shaft = { domain: { size: [0.6, 3], cells: [12, 60] }, fluid: { viscosity: 0.01 } };
      const [, lower, upper] = solveScene(tank([shelf, ...discs], { step, end: Math.max(step, 0.7) }, shaft)).bodies;
      expect(lower.position[1]).toBeGreaterThan(0.95);
      expect(Math.hypot(upper.position[0] - lower.position[0], upper.position[1] - lower.position[1])).toBeGreaterThan(
        0.32,
      );
    },
  );

  it("tips a box onto its side and leaves it there", () => {
    const box = {
      shape: { type: "rectangle", width: 0.4, height: 0.2 },
      position: [0.5, 0.3],
      angle: 0.5,
      motion: "free",
      density: 30,
    };
    const [found] = solveScene(tank([box], { step: 0.04, end: 4 }, { fluid: { viscosity: 0.02 } })).bodies;
    expect(Math.abs(found.angle)).toBeLessThan(0.01);
    expect(found.position[1] - 0.1).toBeGreaterThan(0);
    expect(found.position[1] - 0.1).toBeLessThan(0.1 * CELL);
  });

  it("leaves a stack that starts touching at rest, and lets its top box slide", () => {
    const box = (x: number, y: number, rest = {}) => ({
      shape: { type: "rectangle", width: 0.2, height: 0.2 },
      position: [x, y],
      motion: "free",
      density: 3,
      ...rest,
    });
    const time = { step: 0.05, end: 1 };
    const [, top] = solveScene(
      tank([box(0.1, 0.1), box(0.1, 0.3), disc(0.2, [0.5, 0.2], { motion: "free", density: 3 })], time, {
        domain: { size: [1, 1], cells: [16, 16] },
        fluid: { viscosity: 0.05 },
      }),
    ).bodies;
    expect(Math.hypot(top.position[0] - 0.1, top.position[1] - 0.3)).toBeLessThan(1e-6);
    const [, pushed] = solveScene(
      tank([box(0.5, 0.1, { motion: "fixed" }), box(0.5, 0.3, { density: 1e6, velocity: [0.05, 0] })], time),
    ).bodies;
    expect(pushed.position[0]).toBeCloseTo(0.55, 2);
  });

  it("lets a free piston that fits its channel exactly slide along it", () => {
    const piston = {
      shape: { type: "rectangle", width: 0.2, height: 1 },
      position: [0.3, 0.5],
      motion: "free",
      velocity: [0.2, 0],
      ...massive,
    };
    const walls = { left: "outflow", right: "outflow" };
    const [{ position, angle }] = solveScene(tank([piston], { step: 0.1, end: 1 }, { walls })).bodies;
    expect(position[0]).toBeCloseTo(0.5, 3);
    expect(Math.abs(position[1] - 0.5) + Math.abs(angle)).toBeLessThan(1e-6);
  });

  it("lands a free container on the floor", () => {
    const [{ position }] = solveScene(
      tank([disc(0.3, [0.5, 0.5], { fluidInside: true, motion: "free" })], { step: 0.02, end: 0.5 }),
    ).bodies;
    expect((position[1] - 0.3) / CELL).toBeCloseTo(0.05, 1);
  });

  it("shares momentum between two discs that meet", () => {
    const sliding = { motion: { x: "free" }, ...massive };
    const bodies = [disc(0.1, [0.2, 0.5], { ...sliding, velocity: [1, 0] }), disc(0.1, [0.55, 0.5], sliding)];
    const found = solveScene(tank(bodies, { step: 0.02, end: 0.4 })).bodies;
    for (const { velocity } of found) expect(velocity[0]).toBeCloseTo(0.5, 2);
    expect(found[1].position[0] - found[0].position[0]).toBeGreaterThan(0.2);
  });

  it("holds a light disc under the lid, and one inside a container", () => {
    const light = disc(0.12, [0.5, 0.6], { motion: "free", density: 0.001 });
    const time = { step: 0.1, end: 6 };
    const thin = { fluid: { viscosity: 0.02 } };
    const underLid = 0.88 - solveScene(tank([light], time, thin)).bodies[0].position[1];
    const [x, y] = solveScene(tank([light, disc(0.4, [0.5, 0.5], { fluidInside: true })], time, thin)).bodies[0]
      .position;
    for (const gap of [underLid, 0.28 - Math.hypot(x - 0.5, y - 0.5)]) {
      expect(gap).toBeGreaterThan(0);
      expect(gap).toBeLessThan(0.2 * CELL);
    }
  });
});
