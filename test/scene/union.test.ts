import { describe, expect, test } from "vitest";
import { InputError } from "../../src/errors.ts";
import { perimeterOf } from "../../src/scene/geometry/moments.ts";
import { fromOutline } from "../../src/scene/geometry/path.ts";
import { flattenOutline, placeOutline } from "../../src/scene/index.ts";
import { circle, compile, enclosedArea, expectNear, expectSound, randomSource, rectangle } from "./support.ts";

const outlinesOf = (model) => model.stationaryOutlines.map(({ outline }) => outline);
const lengthOf = (outline) => perimeterOf(fromOutline(outline));

function union(bodies, rest = {}) {
  const model = compile({ bodies, ...rest });
  const outlines = outlinesOf(model);
  expectSound(outlines);
  return {
    model,
    area: enclosedArea(outlines),
    perimeter: outlines.reduce((sum, outline) => sum + lengthOf(outline), 0),
  };
}

/** By the angle that each segment subtends, which shares nothing with the code under test. */
function windingAt(outlines, [x, y]) {
  let angle = 0;
  for (const outline of outlines) {
    for (let i = 0; i < outline.length; i += 8) {
      const [points] = flattenOutline(
        outline.subarray(i, i + 8),
        1e-5 * Math.hypot(outline[i + 6] - outline[i], outline[i + 7] - outline[i + 1]),
      );
      for (let k = 1; k < points.length; k++) {
        const [ax, ay, bx, by] = [points[k - 1][0] - x, points[k - 1][1] - y, points[k][0] - x, points[k][1] - y];
        angle += Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
      }
    }
  }
  return Math.round(angle / (2 * Math.PI));
}

/** Negative inside a body's shape, and roughly a distance. */
function levelOf({ shape, position, angle }, [px, py]) {
  const [dx, dy] = [px - position[0], py - position[1]];
  const [x, y] = [dx * Math.cos(angle) + dy * Math.sin(angle), dy * Math.cos(angle) - dx * Math.sin(angle)];
  if (shape.type === "rectangle") return Math.max(Math.abs(x) - shape.width / 2, Math.abs(y) - shape.height / 2);
  return (Math.hypot(x / shape.a, y / shape.b) - 1) * Math.min(shape.a, shape.b);
}

describe("the union of stationary bodies", () => {
  test("passes bodies that meet nothing through untouched", () => {
    const { model } = union([circle(0.1, [0.2, 0.2], { angle: 1 }), rectangle(0.1, 0.2, [0.7, 0.7])]);
    expect(outlinesOf(model)).toEqual(
      model.bodies.map(({ outline, position, angle }) => placeOutline(outline, position, angle)),
    );
  });

  test("of two discs loses their lens", () => {
    const { area, perimeter } = union([circle(0.2, [0.4, 0.5]), circle(0.2, [0.6, 0.5], { angle: 0.1 })]);
    expectNear(area, 0.04 * ((4 * Math.PI) / 3 + Math.sqrt(3) / 2), 1e-8);
    expectNear(perimeter, (0.2 * 8 * Math.PI) / 3, 1e-8);
  });

  test.each([
    ["a shared edge", [0.5, 0.3], 0.08, 1.2],
    ["a T-junction", [0.5, 0.4], 0.08, 1.4],
    ["edges that run together", [0.4, 0.3], 0.06, 1],
    ["a shared corner", [0.5, 0.5], 0.08, 1.6],
    ["identical bodies", [0.3, 0.3], 0.04, 0.8],
  ])("of two squares is exact with %s", (_, position, expectedArea, expectedPerimeter) => {
    const { area, perimeter } = union([rectangle(0.2, 0.2, [0.3, 0.3]), rectangle(0.2, 0.2, position)]);
    expectNear(area, expectedArea, 1e-13);
    expectNear(perimeter, expectedPerimeter, 1e-13);
  });

  test("gives a shared boundary to the first body", () => {
    const { model } = union([circle(0.2, [0.5, 0.5]), circle(0.2, [0.5, 0.5], { angle: 0.3 })]);
    expect(model.stationaryOutlines.map(({ body }) => body)).toEqual([0]);
    expect(model.warnings.map(({ code }) => code)).toContain("covered-body");
  });

  test.each([0, 1e-14, 1e-11, 1e-9, 2e-9, 1e-8, 1e-6, -1e-11, -1e-9, -2e-9, -1e-6])(
    "copes with tangency off by %s",
    (gap) => {
      const outer = union([circle(0.2, [0.5, 0.6 + gap], { angle: 0.05 }), rectangle(0.8, 0.2, [0.5, 0.3])]);
      expectNear(outer.area, 0.04 * Math.PI + 0.16, 1e-7);
      const inner = union([circle(0.2, [0.5, 0.5], { angle: 0.05 }), circle(0.1, [0.6 + gap, 0.5], { angle: 0.11 })]);
      expectNear(inner.area, 0.04 * Math.PI, 1e-7);
      const twins = union([circle(0.2, [0.5, 0.5], { angle: 0.05 }), circle(0.2, [0.5 + gap, 0.5])]);
      expectNear(twins.area, 0.04 * Math.PI + 0.4 * Math.abs(gap), 1e-7);
    },
  );

  test("leaves as fluid only what is inside every container", () => {
    const inside = { fluidInside: true };
    const { area } = union([
      rectangle(0.6, 0.4, [0.4, 0.5], inside),
      rectangle(0.6, 0.6, [0.6, 0.5], inside),
      circle(0.1, [0.3, 0.5]),
    ]);
    expectNear(area, -(0.16 - 0.005 * Math.PI), 1e-8);
  });

  test("includes the periodic copies that reach the box", () => {
    const walls = { left: "periodic", right: "periodic", bottom: "periodic", top: "periodic" };
    const { model } = union([circle(0.1, [0.05, 0.95])], { walls });
    expect(model.stationaryOutlines.map(({ shift }) => shift.join()).sort()).toEqual(["0,-1", "0,0", "1,-1", "1,0"]);
  });

  test.each([false, true])("joins a band that spans the period to its copies (container: %s)", (fluidInside) => {
    const walls = { left: "periodic", right: "periodic" };
    const { area, perimeter } = union([rectangle(1, 0.2, [0.5, 0.5], { fluidInside })], { walls });
    expectNear(area, fluidInside ? -0.6 : 0.6, 1e-13);
    expectNear(perimeter, 6.4, 1e-13);
  });

  test.each([1e-9, 1e-3, 1, 1e4, 1e9])(
    "bounds each solid point exactly once at scale %s",
    (scale) => {
      const random = randomSource(Math.round(Math.log10(scale)) + 20);
      let checked = 0;
      for (let trial = 0; trial < 40; trial++) {
        // Values on a coarse lattice, some nudged, make shared edges, corners and tangents the rule.
        const nudge = () => (random.next() < 0.3 ? random.pick([-1, 1]) * 10 ** random.between(-14, -5) : 0);
        const lattice = (low, count) => scale * (0.1 * (low + random.below(count)) + nudge());
        const bodies = Array.from({ length: 2 + random.below(6) }, (_, index) => {
          const [a, b] = [lattice(1, 3), lattice(1, 3)];
          return {
            shape: random.pick([
              { type: "rectangle", width: 2 * a, height: 2 * b },
              { type: "ellipse", a, b },
              { type: "ellipse", a, b: a },
            ]),
            position: [lattice(3, 5), lattice(3, 5)],
            angle: random.pick([0, 0, Math.PI / 2, Math.PI / 4, random.between(0, 7)]) + nudge(),
            fluidInside: index < 2 && random.next() < 0.15,
          };
        });
        let outlines = [];
        try {
          outlines = outlinesOf(union(bodies, { domain: { size: [scale, scale], cells: [2, 2] } }).model);
        } catch (error) {
          if (error instanceof InputError && /no fluid/.test(error.message)) continue;
          throw new Error(JSON.stringify(bodies), { cause: error });
        }
        const outside = bodies.some(({ fluidInside }) => fluidInside) ? 1 : 0;
        for (let sample = 0; sample < 12; sample++) {
          const point = [scale * random.next(), scale * random.next()];
          if (bodies.some((body) => Math.abs(levelOf(body, point)) < 1e-4 * scale)) continue;
          const isSolid = bodies.some((body) => levelOf(body, point) < 0 !== body.fluidInside);
          expect(outside + windingAt(outlines, point), JSON.stringify({ bodies, point })).toBe(isSolid ? 1 : 0);
          checked++;
        }
      }
      expect(checked).toBeGreaterThan(200);
    },
    600_000,
  );
});
