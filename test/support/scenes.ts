import type { SceneInput } from "../../src/scene/index.ts";

/** A disc in Stokes shear flow on a small mesh. */
export const shearedDisc = {
  title: "Sheared disc",
  domain: { size: [1.5, 1], cells: [18, 12] },
  fluid: { viscosity: 1, model: "stokes" },
  walls: { top: { velocity: [1, 0] } },
  bodies: [{ shape: { type: "circle", radius: 0.2 }, position: [0.7, 0.45] }],
  probes: [[0.25, 0.75]],
} satisfies SceneInput;

/** Ten steps of a fall on a small mesh. */
export const shortFall = {
  title: "Short fall",
  domain: { size: [1, 1.5], cells: [10, 15] },
  fluid: { viscosity: 0.5 },
  gravity: [0, -9.81],
  bodies: [
    { shape: { type: "ellipse", a: 0.25, b: 0.15 }, position: [0.45, 1], angle: 0.5, motion: "free", density: 3 },
  ],
  time: { step: 0.01, end: 0.1 },
} satisfies SceneInput;

/** Its body is driven through the floor, which no solve can follow. */
export const doomed = {
  ...shortFall,
  bodies: [{ shape: { type: "circle", radius: 0.2 }, position: [0.5, 0.5], motion: { y: { velocity: -5 } } }],
  time: { step: 0.01, end: 0.3 },
} satisfies SceneInput;
