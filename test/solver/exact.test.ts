import { describe, expect, it } from "vitest";
import { checkedSolver, solveScene } from "../support/solver.ts";
import { disc } from "./runs.ts";

const everyWall = (velocity: unknown) =>
  Object.fromEntries(["left", "right", "bottom", "top"].map((side) => [side, { velocity }]));

describe("flows that the elements hold exactly", () => {
  it.each([
    ["right", { left: { velocity: ["y*(1-y)", 0] }, right: "outflow" }, [0, 0], "-0.2*x"],
    ["periodic", { left: "periodic", right: "periodic" }, [0.2, 0], 0],
  ])("Poiseuille flow with a %s end", (_, walls, force, pressure) => {
    const scene = {
      domain: { size: [2, 1], cells: [9, 5] },
      fluid: { viscosity: 0.1, force },
      walls,
      exact: { velocity: ["y*(1-y)", 0], pressure },
    };
    const { errors } = solveScene(scene, checkedSolver());
    expect(Math.max(...Object.values(errors ?? { missing: 1 }))).toBeLessThan(1e-7);
  });

  it("gives a polygon in still fluid its buoyancy and nothing else", () => {
    const body = {
      shape: {
        type: "polygon",
        points: [
          [0.2, 0.3],
          [0.8, 0.25],
          [0.5, 0.45],
          [0.45, 0.8],
        ],
      },
    };
    const scene = {
      domain: { size: [1, 1], cells: [11, 13] },
      fluid: { viscosity: 1, force: [0, -3] },
      bodies: [body],
      probes: [[0.1, 0.5]],
    };
    const {
      bodies: [found],
      probes,
    } = solveScene(scene, checkedSolver());
    expect(found.force[0]).toBeCloseTo(0, 8);
    expect(found.force[1]).toBeCloseTo(3 * found.area, 8);
    expect(found.pressureForce[1]).toBeCloseTo(3 * found.area, 8);
    expect(found.torque).toBeCloseTo(0, 8);
    expect(Math.hypot(...probes[0].velocity)).toBeLessThan(1e-9);
  });

  it("turns a free ellipse with fluid that turns rigidly", () => {
    const body = { shape: { type: "ellipse", a: 0.3, b: 0.12 }, position: [0.1, -0.05], angle: 0.4, motion: "free" };
    const domain = { size: [1, 1], origin: [-0.5, -0.5], cells: [12, 12] };
    const [found] = solveScene({
      domain,
      fluid: { viscosity: 1, model: "stokes" },
      walls: everyWall(["-2*y", "2*x"]),
      bodies: [body],
    }).bodies;
    expect(found.angularVelocity).toBeCloseTo(2, 8);
    expect(found.velocity[0]).toBeCloseTo(0.1, 8);
    expect(found.velocity[1]).toBeCloseTo(0.2, 8);
  });

  it("does not let the pressure's level change the force on a curved body", () => {
    // In a long channel the same disc sits in a pressure a hundred times its own.
    const drag = (length: number) =>
      solveScene({
        domain: { size: [length, 1], cells: [8 * length, 8] },
        fluid: { viscosity: 1, model: "stokes" },
        walls: { left: { velocity: ["4*y*(1-y)", 0] }, right: "outflow" },
        bodies: [disc(0.16, [1.03, 0.47])],
      }).bodies[0].force[0];
    expect(drag(150) / drag(5)).toBeCloseTo(1, 7);
  });
});

describe("the surface in a result", () => {
  const scene = {
    domain: { size: [1, 1], cells: [16, 16] },
    fluid: { viscosity: 1, model: "stokes" },
    bodies: [disc(0.2, [0.45, 0.52], { motion: { x: { velocity: 1 }, angle: { velocity: 3 } } })],
    probes: [
      [0.65, 0.52],
      [0.45, 0.52],
    ],
  };

  it("runs anticlockwise, and its traction adds up to the force", () => {
    const [{ surface, force, position, perimeter }] = solveScene(scene).bodies;
    const angles = surface.map(
      (point) =>
        (Math.atan2(point.position[1] - position[1], point.position[0] - position[0]) + 2 * Math.PI) % (2 * Math.PI),
    );
    expect(angles).toEqual(angles.toSorted((a, b) => a - b));
    const total = (part: (point: (typeof surface)[number]) => number) =>
      surface.reduce((sum, point) => sum + part(point) * point.length, 0);
    expect(total(() => 1)).toBeCloseTo(perimeter, 10);
    expect(total((point) => point.traction[0])).toBeCloseTo(force[0], 9);
    expect(total((point) => point.shear)).toBeLessThan(0);
    expect(surface[0].normal[0]).toBeGreaterThan(0.9);
  });

  it("tells a probe on it from one inside", () => {
    const { probes, warnings } = solveScene(scene);
    expect(probes[0].insideBody).toBeUndefined();
    expect(probes[0].velocity[1]).toBeCloseTo(0.6, 1);
    expect(probes[1]).toMatchObject({ insideBody: 0, velocity: [1, 0] });
    expect(warnings.map(({ code }) => code)).toEqual(["probe-inside-body"]);
  });
});
