/** The instruments must be right, and able to fail, for the figures to mean anything. */

import { expect, test } from "vitest";
import { atLeast, atMost, withinDistance, withinFraction } from "../../validation/figure.ts";
import { deepestOverlap } from "../../validation/measure/overlap.ts";
import { allFinite } from "../../validation/measure/results.ts";
import { fittedOrder, noiseAboutFit, peak, risings } from "../../validation/measure/series.ts";
import { circle } from "../../validation/scenes.ts";

const sampled = (f, count = 101) =>
  Array.from({ length: count }, (_, index) => [1 + index / 100, f(1 + index / 100, index)]);

test("fits recover what was put in", () => {
  expect(fittedOrder(sampled((x) => 3 * x ** 2.5))).toBeCloseTo(2.5, 10);
  expect(peak(sampled((x) => 4 - (x - 1.333) ** 2))).toEqual([expect.closeTo(1.333, 9), expect.closeTo(4, 9)]);
  expect(
    risings(
      sampled((x) => x - 1),
      0.255,
    ),
  ).toEqual([expect.closeTo(1.255, 9)]);
  expect(
    noiseAboutFit(
      sampled((x, index) => x ** 3 + 0.01 * (-1) ** index),
      3,
    ),
  ).toBeCloseTo(0.01, 4);
});

test("a figure misses when it is off or not a number", () => {
  for (const ours of [1.2, Number.NaN]) {
    const figures = [
      withinFraction("", ours, 1, 0.1),
      withinDistance("", ours, 1, 0.1),
      atMost("", ours, 1),
      atLeast("", ours, 2),
    ];
    expect(figures.map(({ passed }) => passed)).toEqual([false, false, false, false]);
  }
  expect(allFinite({ deep: [{ value: Number.NaN }] })).toBe(false);
});

test.each([
  ["apart", [3, 2], 0],
  ["a corner in the disc", [1.45 + Math.SQRT1_2, 2], 0.05],
  ["a corner in the wall", [3.3, 2], 3.3 + Math.SQRT1_2 - 4],
])("overlap: %s", (_, position, depth) => {
  const scene = {
    domain: { size: [4, 4] },
    bodies: [{ shape: circle(0.5) }, { shape: { type: "rectangle", width: 1, height: 1 } }],
  };
  const bodies = [
    { position: [1, 2], angle: 0 },
    { position, angle: Math.PI / 4 },
  ];
  expect(deepestOverlap(scene, { history: [{ bodies }], stats: { cells: [8, 8] } })).toBeCloseTo(depth / 0.5, 3);
});
