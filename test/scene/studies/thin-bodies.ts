/** Prints the tables on thin bodies in docs/shapes.md: `npx tsx test/scene/studies/thin-bodies.ts [plate|foil|disc]`. */

import { solveScene } from "../../support/solver.ts";

const CENTRE = [1.013, 0.979];
const PROBES = 200;
const STOKES = { viscosity: 1, model: "stokes" };

/** A stream of speed 1 through a box of side 2, with probes across it at the body. */
function solve(body, fluid, cells) {
  const { bodies, probes } = solveScene({
    domain: { size: [2, 2], cells },
    fluid,
    walls: { left: { velocity: [1, 0] }, right: "outflow", bottom: "slip", top: "slip" },
    bodies: [{ ...body, position: CENTRE }],
    probes: Array.from({ length: PROBES }, (_, i) => [CENTRE[0], (2 * (i + 0.5)) / PROBES]),
  });
  const passing = probes.reduce((sum, { velocity }) => sum + velocity[0], 0) / PROBES;
  return { force: bodies[0].force, leak: Math.abs(1 - passing) };
}

/** The worst force error and leak on four meshes of about `n` cells a side, which cut the body differently. */
function worstOn(n, body, fluid, reference) {
  const runs = [
    [n, n],
    [n + 1, n],
    [n, n + 1],
    [n + 1, n + 1],
  ].map((cells) => solve(body, fluid, cells));
  const errors = runs.map(
    ({ force }) => Math.hypot(force[0] - reference[0], force[1] - reference[1]) / Math.hypot(...reference),
  );
  return [errors, runs.map(({ leak }) => leak)].map((values) => `${(100 * Math.max(...values)).toFixed(1)}%`);
}

const STUDIES = {
  plate() {
    for (const thickness of [0.1, 0.25, 0.5, 0.75, 1, 2]) {
      const [along, across] = [0, Math.PI / 2].map((angle) => {
        const plate = { shape: { type: "rectangle", width: 1, height: thickness / 16 }, angle };
        return worstOn(32, plate, STOKES, solve(plate, STOKES, angle === 0 ? [96, 256] : [256, 96]).force);
      });
      console.log(`| ${thickness} | ${along[0]} | ${across[0]} | ${across[1]} |`);
    }
  },
  foil() {
    const [foil, fluid] = [{ shape: { type: "naca", code: "0012" }, angle: -Math.PI / 18 }, { viscosity: 0.01 }];
    const { force } = solve(foil, fluid, [112, 112]);
    for (const cells of [4, 6, 8, 12, 16, 24])
      console.log(`| ${cells} | ${worstOn(2 * cells, foil, fluid, force)[0]} |`);
  },
  disc() {
    const disc = { shape: { type: "circle", radius: 0.0625 } };
    const { force } = solve(disc, STOKES, [160, 160]);
    for (const cells of [0.5, 1, 1.5, 2, 3, 4])
      console.log(`| ${cells} | ${worstOn(16 * cells, disc, STOKES, force)[0]} |`);
  },
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STUDIES)) {
  console.log(name);
  STUDIES[name]();
}
