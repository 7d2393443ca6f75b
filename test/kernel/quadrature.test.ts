import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readLoads } from "../../src/solver/readout.ts";
import { load, query, windows } from "./inspect.ts";

const SEEDED = { seed: 20260, numRuns: 60 };
const CELLS = 40;

/** On a mesh line, a hair from one, or anywhere. */
const near = (low: number, high: number) =>
  fc.oneof(
    fc.double({ min: low, max: high, noNaN: true }),
    fc
      .tuple(
        fc.integer({ min: Math.ceil(2 * low * CELLS), max: Math.floor(2 * high * CELLS) }),
        fc.constantFrom(0, 0, 0, 1e-15, -1e-13, 1e-11, -1e-9, 1e-6),
      )
      .map(([halves, offset]) => halves / (2 * CELLS) + offset),
  );
const angle = fc.oneof(fc.constantFrom(0, Math.PI / 4, Math.PI / 2), fc.double({ min: -3, max: 3, noNaN: true }));
const preset = fc.constantFrom("robust", "paper");

/** Area and perimeter twice: from the assembly's rules, and as results report them. */
function measure(body: object, preset: string, scale = 1, extra = {}) {
  const flow = load({
    domain: { size: [scale, scale], cells: [CELLS, CELLS] },
    fluid: { viscosity: 1 },
    method: { preset },
    bodies: [body],
    ...extra,
  });
  const [fluid, length] = query(windows.queryQuadrature());
  const [{ area, perimeter }] = readLoads(flow);
  return { areas: [scale * scale - fluid, area], perimeters: [length, perimeter] };
}

function expectWithin(values: number[], exact: number, tolerance: number): void {
  for (const value of values) expect(Math.abs(value / exact - 1)).toBeLessThan(tolerance);
}

function ellipsePerimeter(a: number, b: number): number {
  const count = 4000;
  const step = (2 * Math.PI) / count;
  return Array.from(
    { length: count },
    (_, k) => step * Math.hypot(a * Math.sin(k * step), b * Math.cos(k * step)),
  ).reduce((sum, part) => sum + part);
}

describe("cut-cell quadrature", () => {
  it("measures a circle at any position and scale", () => {
    fc.assert(
      fc.property(
        near(0.4, 0.6),
        near(0.4, 0.6),
        near(0.005, 0.3),
        preset,
        fc.constantFrom(1, 1e-9, 1e9),
        (x, y, size, preset, scale) => {
          const radius = size * scale;
          const { areas, perimeters } = measure(
            { shape: { type: "circle", radius }, position: [x * scale, y * scale] },
            preset,
            scale,
          );
          expectWithin(areas, Math.PI * radius ** 2, 1e-7);
          expectWithin(perimeters, 2 * Math.PI * radius, 1e-7);
        },
      ),
      SEEDED,
    );
  });

  it("measures an ellipse, also one so thin that it crosses edges twice", () => {
    fc.assert(
      fc.property(
        near(0.4, 0.6),
        near(0.4, 0.6),
        near(0.05, 0.3),
        near(0.004, 0.2),
        angle,
        preset,
        (x, y, a, b, angle, preset) => {
          const { areas, perimeters } = measure({ shape: { type: "ellipse", a, b }, position: [x, y], angle }, preset);
          expectWithin(areas, Math.PI * a * b, 1e-7);
          expectWithin(perimeters, ellipsePerimeter(a, b), 1e-6);
        },
      ),
      SEEDED,
    );
  });

  it("is exact for polygons, with edges along mesh lines and diagonals too", () => {
    // An arrowhead with a notch: concave, with upright, level and slanting edges.
    fc.assert(
      fc.property(
        near(0.1, 0.3),
        near(0.1, 0.3),
        near(0.3, 0.5),
        near(0.05, 0.12),
        fc.boolean(),
        preset,
        (x, y, side, notch, reversed, preset) => {
          const points = [
            [0, 0],
            [side, 0],
            [side, notch],
            [notch, notch],
            [notch, side - notch],
            [0, side],
          ].map(([dx, dy]) => [x + dx, y + dy]);
          const { areas, perimeters } = measure(
            { shape: { type: "polygon", points: reversed ? points.toReversed() : points } },
            preset,
          );
          expectWithin(areas, 2 * side * notch - 1.5 * notch ** 2, 1e-10);
          expectWithin(perimeters, 4 * side + (Math.SQRT2 - 2) * notch, 1e-10);
        },
      ),
      SEEDED,
    );
  });

  it("counts only the part of a body that is in the box", () => {
    for (const position of [
      [0, 0.5],
      [1, 0.5],
      [0.5, 0],
      [0.5, 1],
    ]) {
      const { areas, perimeters } = measure({ shape: { type: "circle", radius: 0.2 }, position }, "robust");
      expectWithin(areas, 0.02 * Math.PI, 1e-7);
      expectWithin(perimeters, 0.2 * Math.PI, 1e-7);
    }
  });

  it("counts all of a body that lies across a periodic corner", () => {
    const walls = { left: "periodic", right: "periodic", bottom: "periodic", top: "periodic" };
    for (const motion of ["fixed", "free"]) {
      const body = { shape: { type: "circle", radius: 0.2 }, position: [0.95, 0.1], motion };
      const { areas, perimeters } = measure(body, "robust", 1, { walls, time: { end: 1 } });
      expectWithin(areas, 0.04 * Math.PI, 1e-7);
      expectWithin(perimeters, 0.4 * Math.PI, 1e-7);
    }
  });
});
