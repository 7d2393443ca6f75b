import { describe, expect, test } from "vitest";
import { characteristicLength, characteristicSpeed, reynoldsNumber } from "../../src/scene/index.ts";
import { circle, compile, expectNear } from "./support.ts";

const disc = (keys) => [circle(0.1, [0.5, 0.5], keys)];
const time = { end: 10 };

describe("the characteristic speed", () => {
  test.each([
    ["a parabolic inflow", { walls: { left: { velocity: ["8*y*(1-y)", 0] } } }, 2],
    ["a wall that starts and ends at rest", { time, walls: { top: { velocity: ["3*sin(pi*t)", 0] } } }, 3],
    ["a driven body", { bodies: disc({ motion: { x: { velocity: 3 }, y: { velocity: -4 } } }) }, 5],
    ["a spinning body", { bodies: disc({ motion: { angle: { velocity: 20 } } }) }, 2],
    ["a thrown body", { time, bodies: disc({ motion: "free", velocity: [0, 7] }) }, 7],
    ["a released spring", { time, bodies: disc({ motion: { x: { stiffness: 2 * Math.PI, rest: 0.1 } } }) }, 1],
    ["a squirmer", { bodies: disc({ surfaceFrame: "body", surfaceVelocity: ["-200*y^2", "200*x*y"] }) }, 2],
    [
      "a forced channel",
      { walls: { left: "periodic", right: "periodic" }, fluid: { viscosity: 0.5, force: [8, 0] } },
      2,
    ],
    [
      "a heavy body in free fall",
      { time, gravity: [0, -8], fluid: { viscosity: 1e-3 }, bodies: disc({ motion: "free", density: 1e4 }) },
      4,
    ],
  ])("of %s is about its greatest", (_, keys, speed) => {
    expectNear(characteristicSpeed(compile(keys)), speed, 0.03);
  });

  test("of a settling disc is within a factor of two", () => {
    const keys = { domain: { size: [2, 6] }, fluid: { viscosity: 0.1 }, gravity: [0, -981], time };
    const ratio =
      characteristicSpeed(compile({ ...keys, bodies: [circle(0.125, [1, 4], { motion: "free", density: 1.25 })] })) /
      5.59;
    expect(Math.abs(Math.log2(ratio))).toBeLessThan(1);
  });

  test("is zero when nothing drives a flow", () => {
    expect(characteristicSpeed(compile({ time, gravity: [0, -9], bodies: disc({ motion: "free" }) }))).toBe(0);
  });

  test("leaves a value that fails later to the solver", () => {
    expect(characteristicSpeed(compile({ time, walls: { top: { velocity: ["sqrt(4 - t)", 0] } } }))).toBe(2);
  });
});

test("scales and automatic cells are the same in any units", () => {
  const inUnits = (metre, second, kilogram) =>
    compile({
      domain: { size: [3 * metre, metre] },
      fluid: {
        viscosity: (0.01 * kilogram) / second,
        density: kilogram / metre ** 2,
        force: [(0.1 * kilogram) / metre / second ** 2, 0],
      },
      gravity: [0, (-10 * metre) / second ** 2],
      bodies: [circle(0.125 * metre, [metre, 0.5 * metre], { motion: "free", mass: 0.2 * kilogram })],
      time: { end: second },
    });
  const [plain, tiny, huge] = [inUnits(1, 1, 1), inUnits(1e-6, 1e-3, 1e-9), inUnits(1e3, 3600, 1e9)];
  expect(characteristicLength(plain)).toBe(0.25);
  for (const model of [tiny, huge]) {
    expectNear(reynoldsNumber(model), reynoldsNumber(plain), 1e-12);
    expect(model.cells).toEqual(plain.cells);
  }
});
