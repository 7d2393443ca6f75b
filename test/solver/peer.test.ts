import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import fallingEllipse from "../../examples/falling-ellipse.json" with { type: "json" };
import manufactured from "../../examples/manufactured.json" with { type: "json" };
import { solveScene } from "../support/solver.ts";

// From `bench/peer/getfem_peer.py stokes --cells 20 --gamma0 G`. GetFEM approximates the circle, hence the 5%.
it.each([
  [0.05, { velocityL2: 1.4353e-4, velocityH1: 9.2207e-3, pressureL2: 1.5681e-2, tractionL2: 6.3519e-2 }],
  [0, { velocityH1: 3.4485e-3, pressureL2: 2.8424e-2, tractionL2: 6.4965e-2 }],
])("has GetFEM's errors under the paper's method with gamma0 = %d", (gamma0, peer) => {
  const errors: Record<string, number> = {
    ...solveScene({ ...manufactured, method: { preset: "paper", gamma0 } }).errors,
  };
  for (const [norm, value] of Object.entries(peer)) expect(Math.abs(errors[norm] / value - 1), norm).toBeLessThan(0.05);
});

it("has GetFEM's loads in the first steps of the paper's fall", () => {
  const rows = readFileSync("bench/peer/falling-ellipse.csv", "utf8").split("\n").slice(1);
  const { history } = solveScene({ ...fallingEllipse, method: { preset: "paper" }, time: { step: 0.001, end: 0.008 } });
  expect(history).toHaveLength(8);
  history.forEach(({ bodies: [body] }, step) => {
    const [, , , , , fall, , forceX, forceY] = rows[step].split(",").map(Number);
    expect(body.velocity[1] / fall).toBeCloseTo(1, 3);
    expect(Math.hypot(body.force[0] - forceX, body.force[1] - forceY) / Math.hypot(forceX, forceY)).toBeLessThan(0.02);
  });
});

it("steps in time with gamma0 = 0", () => {
  const small = { ...fallingEllipse, domain: { size: [1, 2.5], cells: [16, 40] }, time: { step: 0.002, end: 0.06 } };
  const [unstabilised, robust] = [{ preset: "paper", gamma0: 0 }, {}].map(
    (method) => solveScene({ ...small, method }).bodies[0],
  );
  expect(unstabilised.velocity[1] / robust.velocity[1]).toBeCloseTo(1, 1);
});
