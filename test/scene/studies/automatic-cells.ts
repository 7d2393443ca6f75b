/** Prints the table on automatic cells in docs/scene.md: `npx tsx test/scene/studies/automatic-cells.ts`. */

import { solveScene } from "../../support/solver.ts";

const stream = (viscosity, bodies, size = [6, 3]) => ({
  domain: { size },
  fluid: { viscosity },
  walls: { left: { velocity: [1, 0] }, right: "outflow", bottom: "slip", top: "slip" },
  bodies,
});
const channel = (viscosity, bodies) => ({
  domain: { size: [3, 1] },
  fluid: { viscosity },
  walls: { left: { velocity: ["4*y*(1-y)", 0] }, right: "outflow" },
  bodies,
});
const at = (shape, angle = 0, position = [2.03, 1.46]) => ({ shape, angle, position });
const disc = (radius) => ({ type: "circle", radius });
const rectangle = (width, height) => ({ type: "rectangle", width, height });

const CASES = {
  "Disc, Re 1": stream(1, [at(disc(0.5))]),
  "Disc, Re 40": stream(0.025, [at(disc(0.5))]),
  "Disc, Re 100": stream(0.01, [at(disc(0.5))]),
  "Ellipse 4:1 at 30°, Re 20": stream(0.05, [at({ type: "ellipse", a: 0.5, b: 0.125 }, -0.52)], [4, 3]),
  "Square, Re 20": stream(0.05, [at(rectangle(1, 1))]),
  "Triangle, Re 20": stream(0.05, [
    at({
      type: "polygon",
      points: [
        [0, 0],
        [1, -0.5],
        [1, 0.5],
      ],
    }),
  ]),
  "Plate 10:1 across the flow, Re 10": stream(0.1, [at(rectangle(0.1, 1))], [4, 3]),
  "NACA 2412 at 8°, Re 200": stream(0.005, [at({ type: "naca", code: "2412" }, -0.14, [1.03, 0.73])], [3, 1.5]),
  "Disc that blocks 80% of a channel, Re 8": channel(0.1, [at(disc(0.4), 0, [1.03, 0.5])]),
  "Block on a channel's floor, Re 25": channel(0.02, [at(rectangle(0.5, 0.9), 0, [1.03, 0])]),
};

for (const [name, scene] of Object.entries(CASES)) {
  const automatic = solveScene(scene);
  const { cells } = automatic.stats;
  const fine = solveScene({
    ...scene,
    domain: { ...scene.domain, cells: cells.map((count) => Math.round(2.5 * count)) },
  });
  const [[x, y], reference] = [automatic.bodies[0].force, fine.bodies[0].force];
  const error = Math.hypot(x - reference[0], y - reference[1]) / Math.hypot(...reference);
  console.log(`| ${name} | ${cells.join("×")} | ${(100 * error).toFixed(1)}% |`);
}
