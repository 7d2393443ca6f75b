import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compileScene, parseScene } from "../../src/scene/index.ts";
import { NodeKind } from "../../src/solver/frame.ts";
import { Box } from "../../viewer/flow/box.ts";
import { fieldPeak, nodalField } from "../../viewer/flow/fields.ts";
import { Flow } from "../../viewer/flow/flow.ts";
import { placeSolids, Solid, solidAt } from "../../viewer/flow/solids.ts";
import { Streamlines } from "../../viewer/flow/streamlines.ts";
import { Tracers } from "../../viewer/flow/tracers.ts";

const [nx, ny] = [10, 8];
const modelOf = (more = {}) => compileScene(parseScene({ domain: { size: [1, 1] }, fluid: { viscosity: 1 }, ...more }));
const grid = (columns, rows, value, Type = Float32Array) =>
  Type.from({ length: (columns + 1) * (rows + 1) }, (_, n) =>
    value((n % (columns + 1)) / columns, Math.floor(n / (columns + 1)) / rows),
  );

function flowOf(u, v, p = (_x, _y) => 0, kind = (_x, _y) => NodeKind.standard) {
  const frame = {
    time: 0,
    origin: [0, 0],
    size: [1, 1],
    cells: [nx, ny],
    velocityX: grid(2 * nx, 2 * ny, u),
    velocityY: grid(2 * nx, 2 * ny, v),
    pressure: grid(nx, ny, p),
    nodes: grid(2 * nx, 2 * ny, kind, Uint8Array),
    triangles: new Uint8Array(2 * nx * ny),
    bodies: [],
  };
  return new Flow(new Box(modelOf()), [], { before: frame, after: frame, share: 0 });
}

const whirl = flowOf(
  (_, y) => 0.5 - y,
  (x) => x - 0.5,
);
const wholeBox = { left: 0, bottom: 0, width: 1, height: 1 };

describe("fields", () => {
  it("are exact for a quadratic velocity and a linear pressure, up to the walls", () => {
    const flow = flowOf(
      (x, y) => y * y + x * y,
      (x, y) => 3 * x * x - y,
      (x, y) => 2 * x - 5 * y,
    );
    const unit = fc.double({ min: 0, max: 1, noNaN: true });
    const exact = fc.property(unit, unit, (x, y) => {
      expect(flow.velocityAt(x, y)).toEqual([expect.closeTo(y * y + x * y, 5), expect.closeTo(3 * x * x - y, 5)]);
      expect(flow.interpolate(flow.field("pressure"), x, y)).toBeCloseTo(2 * x - 5 * y, 5);
      expect(flow.interpolate(flow.field("vorticity"), x, y)).toBeCloseTo(5 * x - 2 * y, 3);
    });
    fc.assert(exact, { seed: 1 });
  });

  it("follow the diagonals of the paper's mesh", () => {
    const { box, frame } = flowOf(
      () => 0,
      () => 0,
      (x, y) => x * y,
    );
    // On a diagonal, the pressure is the mean of its ends: (0, 0) and (1, 1), or (1, 0) and (0, 1), in cells.
    const inCells = (alternating, x, y) => {
      const chosen = { ...frame, alternating };
      const flow = new Flow(box, [], { before: chosen, after: chosen, share: 0 });
      return nx * ny * flow.interpolate(flow.field("pressure"), x / nx, y / ny);
    };
    const values = [
      inCells(undefined, 0.6, 0.3),
      inCells(true, 0.6, 0.3),
      inCells(true, 0.3, 0.6),
      inCells(true, 1.6, 0.3),
    ];
    expect(values).toEqual([0, 0.3, 0.3, 0.3].map((value) => expect.closeTo(value, 5)));
  });

  it("take neither their range nor their vorticity from nodes in a solid", () => {
    const kind = (x) => (x > 0.7 ? NodeKind.removed : x > 0.5 ? NodeKind.virtual : NodeKind.standard);
    const { frame } = flowOf(
      () => 0,
      (x) => (x > 0.7 ? 99 : 2 * x),
      undefined,
      kind,
    );
    expect(fieldPeak(frame, "speed")).toBe(1);
    const vorticity = nodalField(frame, "vorticity").filter((_, node) => frame.nodes[node] !== NodeKind.removed);
    expect([Math.min(...vorticity), Math.max(...vorticity)]).toEqual([expect.closeTo(2, 4), expect.closeTo(2, 4)]);
  });
});

describe("a whirl", () => {
  it("has circles for streamlines, which run anticlockwise and fill the box", () => {
    const lines = new Streamlines().trace(whirl, wholeBox, 0.06, 1e-6);
    const radii = lines.map((line) => {
      const all = line.flatMap((x, at) => (at % 2 ? [] : Math.hypot(x - 0.5, line[at + 1] - 0.5)));
      expect(Math.max(...all) - Math.min(...all)).toBeLessThan(2e-3);
      expect((line[0] - 0.5) * (line[3] - line[1]) - (line[1] - 0.5) * (line[2] - line[0])).toBeGreaterThan(0);
      return all[0];
    });
    for (let radius = 0.1; radius < 0.6; radius += 0.02) {
      expect(Math.min(...radii.map((other) => Math.abs(other - radius)))).toBeLessThan(0.06);
    }
  });

  it("carries tracers round at its own rate", () => {
    const tracers = new Tracers();
    const heads = () =>
      tracers
        .streaks(whirl, { left: -1, bottom: -1, width: 3, height: 3 }, 200, 0.01)
        .map(({ line }) => line.slice(-2));
    const before = heads().filter(([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.49);
    for (let step = 0; step < 20; step++) tracers.advance(whirl, Math.PI / 40, 0);
    const after = heads();
    expect(before.length).toBeGreaterThan(10);
    for (const [x, y] of before)
      expect(Math.min(...after.map(([ax, ay]) => Math.hypot(ax - (1 - y), ay - x)))).toBeLessThan(1e-3);
  });
});

describe("solids", () => {
  const model = modelOf({
    walls: { left: "periodic", right: "periodic" },
    bodies: [{ shape: { type: "ellipse", a: 0.3, b: 0.05 }, position: [0.5, 0.5] }],
  });
  const box = new Box(model);
  const solids = [new Solid(model.bodies[0], box)];

  it("turn anticlockwise, and come back through a periodic wall however far they have gone", () => {
    const placed = placeSolids(solids, [{ position: [7.95, 0.5], angle: Math.PI / 4 }], box);
    const points = [
      [0.1, 0.65],
      [0.8, 0.35],
      [0.8, 0.65],
      [0.1, 0.35],
    ];
    expect(points.map(([x, y]) => solidAt(placed, x, y))).toEqual([0, 0, -1, -1]);
  });

  it("vanish once retired", () => {
    expect(placeSolids(solids, [{ position: [0.5, 0.5], angle: 0, retired: true }], box)).toEqual([]);
  });
});
