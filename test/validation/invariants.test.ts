import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { drag } from "../../validation/measure/results.ts";
import { ordinates, track } from "../../validation/measure/series.ts";
import { allWalls, changed, circle } from "../../validation/scenes.ts";
import { solve } from "../../validation/solve.ts";
import { between, expectWithin, forAll, mismatch } from "./support.ts";

const pose = { x: between(0.42, 0.58), y: between(0.42, 0.58), angle: between(-1.5, 1.5) };
const ellipse = { type: "ellipse", a: 0.22, b: 0.13 };

/** An ellipse driven through a closed unit box at Re of about 5. */
function driven(position, angle, [u, v, spin], cells = [24, 24]) {
  return {
    domain: { size: [1, 1], cells },
    fluid: { viscosity: 0.1 },
    bodies: [
      {
        shape: ellipse,
        position,
        angle,
        motion: { x: { velocity: u }, y: { velocity: v }, angle: { velocity: spin } },
      },
    ],
  };
}

/** The torque is divided by the ellipse's radius, to weigh as much as a force. */
function loads(scene) {
  const [{ force, torque }] = solve(scene).bodies;
  return [...force, torque / ellipse.a];
}

describe("units", () => {
  function dimensionlessLoads({ x, y, angle }, timed, { length, density, viscosity }) {
    const speed = (20 * viscosity) / (density * length);
    const duration = length / speed;
    const body = {
      shape: { type: "ellipse", a: 0.22 * length, b: 0.13 * length },
      position: [x * length, y * length],
      angle,
    };
    const [{ force, torque }] = solve({
      domain: { size: [1.5 * length, length], cells: [24, 16] },
      fluid: { viscosity, density },
      gravity: [0, -speed / duration],
      walls: { left: { velocity: [speed, 0] }, right: "outflow", bottom: "slip", top: "slip" },
      bodies: [timed ? { ...body, motion: "free", density: 3 * density } : body],
      ...(timed && { time: { step: 0.02 * duration, end: 0.1 * duration } }),
    }).bodies;
    return [...force, torque / length].map((load) => load / (viscosity * speed));
  }

  test.each([false, true])("micrometres of water and kilometres give the same loads (timed: %s)", (timed) => {
    forAll(pose, 3, (place) => {
      const reference = dimensionlessLoads(place, timed, { length: 1, density: 1, viscosity: 0.05 });
      for (const length of [1e-6, 1e3]) {
        const scaled = dimensionlessLoads(place, timed, { length, density: 1000, viscosity: 1e-3 });
        expect(mismatch(scaled, reference)).toBeLessThan(1e-6);
      }
    });
  });
});

test("a towed body and one held in the stream feel the same drag", () => {
  forAll({ y: pose.y, viscosity: between(0.02, 0.1) }, 2, ({ y, viscosity }) => {
    // The stream starts smoothly and is steady by the end, so the frame's acceleration adds no force then.
    const speed = "tanh((t/0.1)^2)";
    const scene = {
      domain: { size: [2, 1], cells: [40, 20] },
      fluid: { viscosity },
      bodies: [{ shape: circle(0.15), position: [1.2, y] }],
      time: { step: 0.0125, end: 0.4 },
    };
    const towed = changed(scene, { "bodies.0.motion": { x: { velocity: `-${speed}` } } });
    const held = changed(scene, { "bodies.0.position.0": 1, walls: allWalls({ velocity: [speed, 0] }) });
    expectWithin(drag(solve(towed)), drag(solve(held)), 0.01);
  });
});

describe("symmetry", () => {
  const velocity = { u: between(0.5, 1), v: between(-1, 1), spin: between(-3, 3) };

  test("a mirrored scene gives the mirrored loads", () => {
    forAll({ ...pose, ...velocity }, 4, ({ x, y, angle, u, v, spin }) => {
      const [fx, fy, torque] = loads(driven([x, y], angle, [u, v, spin]));
      expect(mismatch(loads(driven([1 - x, y], -angle, [-u, v, -spin])), [-fx, fy, -torque])).toBeLessThan(0.003);
    });
  });

  test("a scene turned a quarter gives the turned loads", () => {
    forAll({ ...pose, ...velocity }, 4, ({ x, y, angle, u, v, spin }) => {
      const [fx, fy, torque] = loads(driven([x, y], angle, [u, v, spin]));
      expect(mismatch(loads(driven([1 - y, x], angle + Math.PI / 2, [-v, u, spin])), [-fy, fx, torque])).toBeLessThan(
        0.003,
      );
    });
  });

  test("the Stokes resistance matrix is symmetric and positive definite", () => {
    forAll(pose, 4, ({ x, y, angle }) => {
      const [[a, b, c], [b2, d, e], [c2, e2, f]] = [
        [-1, 0, 0],
        [0, -1, 0],
        [0, 0, -1 / ellipse.a],
      ].map((motion) => loads(changed(driven([x, y], angle, motion), { "fluid.model": "stokes" })));
      expect(Math.hypot(b - b2, c - c2, e - e2) / Math.min(a, d, f)).toBeLessThan(1e-6);
      const minors = [a, a * d - b * b, a * (d * f - e * e) - b * (b * f - c * e) + c * (b * e - c * d)];
      expect(Math.min(...minors)).toBeGreaterThan(0);
    });
  });
});

describe("the mesh", () => {
  test("cells stretched to 4:1 give the same loads", () => {
    forAll(pose, 3, ({ x, y, angle }) => {
      const on = (cells) => loads(driven([x, y], angle, [1, 0.5, 2], cells));
      const reference = on([32, 32]);
      expect(mismatch(on([64, 16]), reference)).toBeLessThan(0.01);
      expect(mismatch(on([16, 64]), reference)).toBeLessThan(0.01);
    });
  });

  test("a shifted origin changes nothing", () => {
    forAll({ ...pose, left: between(-1000, 1000), bottom: between(-10, 10) }, 4, ({ x, y, angle, left, bottom }) => {
      const shifted = changed(driven([x + left, y + bottom], angle, [1, 0.5, 2]), { "domain.origin": [left, bottom] });
      expect(mismatch(loads(shifted), loads(driven([x, y], angle, [1, 0.5, 2])))).toBeLessThan(1e-6);
    });
  });

  const periodic = { left: "periodic", right: "periodic" };

  test("a body across a periodic wall feels what it feels half a box away", () => {
    forAll({ ...pose, x: between(0, 0.12), both: fc.boolean() }, 4, ({ x, y, angle, both }) => {
      const walls = both ? allWalls("periodic") : periodic;
      const at = (position) => loads(changed(driven(position, angle, [1, 0.5, 2]), { walls, "fluid.force": [1, 0.5] }));
      expect(mismatch(at([x, both ? y - 0.4 : y]), at([x + 0.5, both ? y - 0.4 + 0.5 : y]))).toBeLessThan(1e-6);
    });
  });

  test("a free body crosses a periodic wall undisturbed", () => {
    forAll(pose, 2, ({ y, angle }) => {
      const travel = (x) => {
        const [body] = solve({
          domain: { size: [1, 1], cells: [16, 16] },
          fluid: { viscosity: 0.2 },
          walls: { ...periodic, top: { velocity: [2, 0] } },
          bodies: [{ shape: ellipse, position: [x, y], angle, motion: "free" }],
          time: { step: 0.05, end: 1 },
        }).bodies;
        return [body.position[0] - x, body.position[1] - y, body.angle - angle];
      };
      const across = travel(0.75);
      expect(across[0]).toBeGreaterThan(0.25);
      expect(mismatch(across, travel(0.25))).toBeLessThan(1e-4);
    });
  });
});

describe("density", () => {
  const released = ({ x, y, angle }, density) => ({
    domain: { size: [1, 2], cells: [16, 32] },
    fluid: { viscosity: 0.05 },
    gravity: [0, -9.81],
    bodies: [{ shape: ellipse, position: [x, y + 0.5], angle, motion: "free", density }],
    time: { step: 0.015, end: 0.24 },
  });

  test.each([0.001, 0.1, 0.9, 1.1, 10, 10_000])("at a ratio of %s a body gathers speed steadily", (density) => {
    forAll(pose, 2, (place) => {
      const result = solve(released(place, density));
      const speeds = ordinates(track(result, ({ velocity }) => velocity[1] * Math.sign(1 - density)));
      expect(speeds).toEqual(speeds.toSorted((a, b) => a - b));
      expect(speeds[0]).toBeGreaterThan(0);
      // No faster than with the least added mass that the ellipse has in unbounded fluid.
      const limit = (9.81 * result.time * Math.abs(density - 1)) / (density + ellipse.b / ellipse.a);
      expect(speeds.at(-1)).toBeLessThan(limit * 1.0001);
    });
  });

  test("a neutrally buoyant body at rest stays at rest", () => {
    forAll(pose, 3, (place) => {
      const [{ velocity, angularVelocity }] = solve(released(place, 1)).bodies;
      expect(Math.hypot(...velocity, angularVelocity)).toBeLessThan(1e-12);
    });
  });
});
