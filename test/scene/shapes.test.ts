import { describe, expect, test } from "vitest";
import { compile, expectNear, measure, randomSource, refusal, shoelace } from "./support.ts";

/** By the arithmetic-geometric mean. */
function ellipsePerimeter(major, minor) {
  let [a, b, sum] = [major, minor, (major ** 2 + minor ** 2) / 2];
  for (let n = 0; n < 12; n++) [a, b, sum] = [(a + b) / 2, Math.sqrt(a * b), sum - 2 ** n * ((a - b) / 2) ** 2];
  return (2 * Math.PI * sum) / a;
}

describe("plain shapes", () => {
  test.each([1, 0.5, 0.1, 0.01, 0.001])("an ellipse of aspect %s has its area, perimeter and inertia", (b) => {
    const ellipse = measure({ type: "ellipse", a: 1, b });
    expectNear(ellipse.area, Math.PI * b, 1e-8);
    expectNear(ellipse.perimeter, ellipsePerimeter(1, b), 1e-8);
    expectNear(ellipse.inertia / ellipse.mass, (1 + b * b) / 4, 1e-8);
    expectNear(ellipse.radius, 1, 1e-8);
  });

  test("a triangle has its centroid and inertia, far from the origin too", () => {
    const triangle = measure({
      type: "polygon",
      points: [
        [900, 900],
        [900, 904],
        [903, 900],
      ],
    });
    expectNear(triangle.position[0], 901, 1e-14);
    expectNear(triangle.position[1], 900 + 4 / 3, 1e-14);
    expectNear(triangle.inertia, (6 * (9 + 16 + 25)) / 36, 1e-12);
  });

  test("a container keeps its area, and its outline runs clockwise", () => {
    const [body] = compile({
      bodies: [{ shape: { type: "rectangle", width: 0.5, height: 0.25 }, position: [0.5, 0.5], fluidInside: true }],
    }).bodies;
    expectNear(body.area, 0.125, 1e-14);
    expectNear(shoelace([0, 8, 16, 24].map((i) => [body.outline[i], body.outline[i + 1]])), -0.125, 1e-14);
  });

  test("concave polygons are exact in either winding, at scales from 1e-9 to 1e9", () => {
    const random = randomSource(1);
    for (let trial = 0; trial < 60; trial++) {
      const [scale, count] = [10 ** random.between(-9, 9), 4 + random.below(40)];
      const points = Array.from({ length: count }, (_, i) => {
        const [angle, radius] = [(2 * Math.PI * (i + 0.9 * random.next())) / count, scale * random.between(0.05, 1)];
        return [radius * Math.cos(angle), radius * Math.sin(angle)];
      });
      const perimeter = points.reduce(
        (sum, [x, y], i) => sum + Math.hypot(x - points.at(i - 1)[0], y - points.at(i - 1)[1]),
        0,
      );
      const polygon = measure(
        { type: "polygon", points: trial % 2 ? points : [...points, points[0]].reverse() },
        2 * scale,
      );
      expectNear(polygon.area, shoelace(points), 1e-13);
      expectNear(polygon.perimeter, perimeter, 1e-13);
    }
  });

  test.each([
    [
      [
        [0, 0],
        [1, 1],
        [1, 0],
        [0, 1],
      ],
      /points: cross themselves at \(0.5, 0.5\)/,
    ],
    [
      [
        [0, 3],
        [2, -3],
        [-3, 1],
        [3, 1],
        [-2, -3],
      ],
      /cross themselves/,
    ],
    [
      [
        [0, 0],
        [1, 0],
        [0, 1],
        [0, 0],
        [1, 0],
        [0, 1],
      ],
      /cross themselves/,
    ],
    [
      [
        [0, 0],
        [1, 1],
        [3, 3],
      ],
      /enclose no area/,
    ],
    [
      [
        [1, 1],
        [1, 1],
        [1, 1],
      ],
      /enclose no area/,
    ],
  ])("the polygon %j is refused", (points, message) => {
    expect(refusal(() => measure({ type: "polygon", points }))).toMatch(message);
  });
});

describe("NACA sections", () => {
  const heightNear = (loop, x, side) => {
    const crossings = loop.flatMap(([x1, y1], i) => {
      const [x0, y0] = loop.at(i - 1);
      return x0 <= x !== x1 <= x ? [y0 + ((y1 - y0) * (x - x0)) / (x1 - x0)] : [];
    });
    return side * Math.max(...crossings.map((y) => side * y));
  };

  test.each(["0012", 12, "NACA 0012"])("%j has the area of its thickness formula", (code) => {
    const foil = measure({ type: "naca", code, chord: 2 });
    expectNear(foil.area, 4 * 1.2 * ((0.2969 * 2) / 3 - 0.126 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5), 1e-6);
    expect(foil.position[1]).toBeCloseTo(0, 12);
    expectNear(foil.bounds.right - foil.bounds.left, 2, 1e-9);
  });

  // At 30% of the chord.
  test.each([
    ["2412", 0.0788, -0.0412],
    ["4412", 0.0976, -0.0226],
    ["23012", 0.0755, -0.0446],
  ])("%s has its tabulated ordinates", (code, upper, lower) => {
    const [loop] = measure({ type: "naca", code }).loops;
    expect(Math.abs(heightNear(loop, 0.3, 1) - upper)).toBeLessThan(3e-4);
    expect(Math.abs(heightNear(loop, 0.3, -1) - lower)).toBeLessThan(3e-4);
  });

  test.each(["21001", "22001", "23001", "24001", "25001", "22101", "23101", "24101", "25101"])(
    "%s has its greatest camber where its code says, and a design lift of 0.3",
    (code) => {
      const [loop] = measure({ type: "naca", code }).loops;
      const camber = (x) => (heightNear(loop, x, 1) + heightNear(loop, x, -1)) / 2;
      const place = Number(code[1]) / 20;
      expect(camber(place)).toBeGreaterThan(Math.max(camber(place - 0.03), camber(place + 0.03)));
      // Thin-airfoil theory: the lift is 2∫ slope · cos θ dθ, with x = (1 − cos θ)/2.
      const xs = Array.from({ length: 61 }, (_, i) => (1 - Math.cos((Math.PI * i) / 60)) / 2);
      const heights = xs.map((x, i) => (i % 60 === 0 ? 0 : camber(x)));
      const lift = xs
        .slice(1)
        .reduce(
          (sum, x, i) => sum + ((2 * (heights[i + 1] - heights[i])) / (x - xs[i])) * (1 - x - xs[i]) * (Math.PI / 60),
          0,
        );
      // The standard constants of the 210 line give 0.308.
      expectNear(lift, code === "21001" ? 0.308 : 0.3, 0.04);
    },
  );

  test.each([
    ["0000", /no thickness/],
    ["2012", /second digit/],
    ["63215", /6-series/],
  ])("%s is refused", (code, message) => {
    expect(refusal(() => measure({ type: "naca", code }))).toMatch(message);
  });
});

describe("level sets", () => {
  const wedge = Math.atan(0.1);
  test.each([
    ["a circle", "x^2 + y^2 - 1", 1.5, Math.PI, 2 * Math.PI, 1],
    ["a circle that fills its radius", "hypot(x, y) - 1", 1, Math.PI, 2 * Math.PI, 1],
    ["a small circle far out", "hypot(x - 20, y) - 1", 50, Math.PI, 2 * Math.PI, 1],
    ["a circle in a huge radius", "hypot(x, y) - 1", 1000, Math.PI, 2 * Math.PI, 1],
    ["a square", "max(abs(x), abs(y)) - 1", 2, 4, 8, 1],
    ["a diamond", "abs(x) + abs(y) - 1", 2, 2, 4 * Math.SQRT2, 1],
    ["a cross", "min(max(abs(x) - 3, abs(y) - 1), max(abs(x) - 1, abs(y) - 3))", 4, 20, 24, 1],
    ["a ring", "abs(hypot(x, y) - 1) - 0.1", 2, 0.4 * Math.PI, 4 * Math.PI, 2],
    ["two discs", "hypot(abs(x) - 2, y) - 1", 4, 2 * Math.PI, 4 * Math.PI, 2],
    ["a half plane, cut off", "y", 1, Math.PI / 2, Math.PI + 2, 1],
    ["a sharp wedge, cut off", "abs(y - 0.3*x) - 0.109*(x + 0.3*y)/1.09", 1, wedge, 2 + 2 * wedge, 1],
    ["an ellipse with a flat phi", "(x^2/4 + y^2 - 1)^3", 3, 2 * Math.PI, ellipsePerimeter(2, 1), 1],
  ])("%s has its area, perimeter and loops", (_, phi, radius, area, perimeter, loops) => {
    const solid = measure({ type: "levelSet", phi, radius });
    expectNear(solid.area, area, 1e-6);
    expectNear(solid.perimeter, perimeter, 2e-6);
    expect(solid.loops).toHaveLength(loops);
    expect(solid.segments).toBeLessThan(300);
  });

  test.each([
    ["a flower", "hypot(x, y) - 1 - 0.3*cos(5*atan2(y, x))", Math.PI * 1.045],
    ["a lemniscate", "(x^2 + y^2)^2 - x^2 + y^2", 1],
    ["an astroid", "abs(x)^(2/3) + abs(y)^(2/3) - 1", (3 * Math.PI) / 8],
    ["quadrants that meet in a point", "x*y", 2 * Math.PI],
  ])("%s has its area", (_, phi, area) => {
    expectNear(measure({ type: "levelSet", phi, radius: 2 }).area, area, 1e-5);
  });

  test.each([1e-9, 1e9])("a square keeps its corners at scale %s", (scale) => {
    const square = measure({ type: "levelSet", phi: `max(abs(x), abs(y)) - ${scale}`, radius: 2 * scale }, 3 * scale);
    expectNear(square.radius, Math.SQRT2 * scale, 1e-6);
    expect(square.segments).toBeLessThan(12);
  });

  test.each([
    ["x^2 + y^2 + 1", /phi: .* nowhere negative/],
    ["sqrt(x) - 1", /phi: .* gives NaN at/],
    ["x + t", /phi: .* only on x or y/],
  ])("%s is refused", (phi, message) => {
    expect(refusal(() => measure({ type: "levelSet", phi, radius: 2 }))).toMatch(message);
  });
});
