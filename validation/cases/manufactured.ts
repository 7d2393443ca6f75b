import type { ErrorNorms } from "../../src/solver/result.ts";
import type { Case, Family } from "../case.ts";
import { atLeast, atMost, percent, reported } from "../figure.ts";
import { fittedOrder, median, ordinates, type Series } from "../measure/series.ts";
import { type Changes, example } from "../scenes.ts";
import { solve } from "../solve.ts";

/** Each norm's bars: on 40×40 cells for both presets, and for the default's order. */
export const NORMS = [
  { key: "velocityL2", label: "Velocity L²", robust: 1e-5, paper: 6e-5, order: 2.8 },
  { key: "velocityH1", label: "Velocity H¹", robust: 7e-4, paper: 4e-3, order: 1.9 },
  { key: "pressureL2", label: "Pressure L²", robust: 1.5e-3, paper: 1.5e-2, order: 1.9 },
  { key: "tractionL2", label: "Traction L²", robust: 4e-3, paper: 4e-2, order: 1.8 },
] as const;

export function manufacturedErrors(cells: number, changes: Changes = {}): ErrorNorms {
  const { errors } = solve(example("manufactured", { "domain.cells": [cells, cells], ...changes }));
  if (!errors) throw new Error("The result has no errors, though the scene has an exact solution.");
  return errors;
}

/** The traction error as the disc's centre moves from x = 0.5 to 0.7. */
export function tractionSweep(positions: number, method: Changes): Series {
  return Array.from({ length: positions }, (_, index) => {
    const x = 0.5 + (0.2 * index) / (positions - 1);
    return [x, manufacturedErrors(20, { "bodies.0.position.0": x, method }).tractionL2];
  });
}

const convergence: Case = {
  name: "convergence",
  title: "Errors and orders",
  method: `Example \`manufactured\`: Stokes flow with a known solution, around a disc of radius 0.21 in the unit box.
    Errors are relative. Orders are least-squares fits over 10, 20, 40 and 80 cells a side.`,
  cost: 2,
  run() {
    const meshes = [10, 20, 40, 80];
    const errors = meshes.map((cells) => manufacturedErrors(cells));
    const paper = manufacturedErrors(40, { "method.preset": "paper" });
    const curve = (key: keyof ErrorNorms): Series => meshes.map((cells, mesh) => [cells, errors[mesh][key]]);
    return {
      figures: [
        ...NORMS.map(({ key, label, robust }) => atMost(`${label}, 40×40`, errors[meshes.indexOf(40)][key], robust)),
        ...NORMS.map(({ key, label, order }) => atLeast(`${label}, order`, -fittedOrder(curve(key)), order)),
        ...NORMS.map((norm) => atMost(`${norm.label}, 40×40, \`paper\``, paper[norm.key], norm.paper)),
      ],
      plot: {
        title: "Convergence of the default method",
        x: { label: "Cells a side", log: true },
        y: { label: "Relative error", log: true },
        curves: NORMS.map(({ key, label }) => ({ label, points: curve(key), style: "line and dots" })),
      },
    };
  },
};

const sweep: Case = {
  name: "sweep",
  title: "The paper's robustness experiment",
  method: `The same disc on 20×20 cells, at 401 positions from x = 0.5 to 0.7. The figure is the relative L² error of the
    traction. The paper's method has spikes where a cut leaves a sliver of fluid, even when it is stabilised.`,
  cost: 30,
  run() {
    const curves = [
      { label: "`paper`, γ₀ = 0", points: tractionSweep(401, { preset: "paper", gamma0: 0 }) },
      { label: "`paper`, γ₀ = 0.05", points: tractionSweep(401, { preset: "paper" }) },
    ];
    const robust = tractionSweep(401, {});
    const errors = ordinates(robust);
    return {
      figures: [
        atMost("Default, worst", Math.max(...errors), 0.015, percent),
        reported("Default, median", median(errors), percent),
        atMost("Default, worst over median", Math.max(...errors) / median(errors), 2),
        ...curves.flatMap(({ label, points }) => [
          reported(`${label}, worst`, Math.max(...ordinates(points)), percent),
          reported(`${label}, median`, median(ordinates(points)), percent),
        ]),
      ],
      plot: {
        title: "Traction error as the disc crosses the mesh",
        x: { label: "x of the disc's centre" },
        y: { label: "Relative L² error", log: true },
        curves: [
          ...curves.map(({ label, points }) => ({ label: label.replaceAll("`", ""), points })),
          { label: "default", points: robust },
        ],
      },
    };
  },
};

export const manufactured: Family = { title: "Manufactured solution", cases: [convergence, sweep] };
