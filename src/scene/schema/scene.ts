import * as z from "zod";
import { bodySchema } from "./body.ts";
import {
  choice,
  expecting,
  nonNegative,
  pair,
  point,
  positive,
  record,
  text,
  value,
  vectorValue,
  wordOr,
} from "./parts.ts";

export const SCENE_VERSION = 1;

const domain = record(
  {
    size: pair(positive, "two positive numbers, [width, height]").describe("Width and height of the box."),
    cells: pair(z.int(expecting("a whole number, 2 or more")).min(2), "two whole numbers, such as [40, 20]")
      .optional()
      .describe("Rectangles along x and y. By default chosen from the box, the bodies and the Reynolds number."),
    origin: point.default([0, 0]).describe("The lower left corner."),
  },
  '{"size": [2, 1]}',
);

const fluid = record(
  {
    viscosity: positive.describe("Dynamic viscosity."),
    density: positive.default(1),
    model: choice(["navier-stokes", "stokes"]).default("navier-stokes").describe('"stokes" drops convection.'),
    force: vectorValue.optional().describe("Force per volume."),
  },
  '{"viscosity": 0.01}',
);

const wallExample = '{"velocity": [1, 0]}';
const wall = wordOr(
  ["no-slip", "slip", "outflow", "periodic"],
  record({ velocity: vectorValue }, wallExample),
  wallExample,
).default("no-slip");

const walls = record({ left: wall, right: wall, bottom: wall, top: wall }, '{"right": "outflow"}').check(
  ({ value: sides, issues }) => {
    for (const [side, opposite] of [
      ["left", "right"],
      ["right", "left"],
      ["bottom", "top"],
      ["top", "bottom"],
    ] as const) {
      if (sides[side] !== "periodic" || sides[opposite] === "periodic") continue;
      const message = `is periodic, but walls.${opposite} is not. Make both periodic, or neither.`;
      issues.push({ code: "custom", path: [side], message, input: sides });
    }
  },
);

const time = record(
  {
    step: positive.optional().describe("By default, steps are chosen automatically."),
    end: positive.describe("The run goes from 0 to this time."),
  },
  '{"end": 1}',
);

const method = record(
  {
    preset: choice(["robust", "paper"]).default("robust"),
    gamma0: nonNegative.optional().describe("Stabilisation of the multiplier; 0 turns it off."),
    multiplierDegree: z.literal([0, 1], expecting("0 or 1")).optional().describe("Of the traction in a cut triangle."),
    ghostVelocity: nonNegative.optional().describe("Ghost penalty on the velocity."),
    ghostPressure: nonNegative.optional().describe("Ghost penalty on the pressure."),
    coupling: choice(["implicit", "explicit"]).optional().describe("Of free bodies to the fluid."),
  },
  '{"preset": "paper"}',
);

/** The scene's keys and their types. `parseScene` adds limits and tidier messages, `compileScene` the geometry. */
export const sceneSchema = record(
  {
    $schema: text.optional().describe("For editors. Never fetched."),
    version: z.literal(SCENE_VERSION, expecting(String(SCENE_VERSION))).default(SCENE_VERSION),
    title: text.optional().describe("Plain text."),
    description: text.optional().describe("Plain text."),
    domain: domain.describe("The box and its mesh."),
    fluid,
    gravity: point.default([0, 0]).describe("Acts on bodies as weight less buoyancy."),
    walls: walls.prefault({}).describe("What holds on each side of the box. Periodic walls come in pairs."),
    bodies: z.array(bodySchema, expecting("a list of bodies")).default([]),
    time: time.optional().describe("Absent: a steady solve."),
    method: method.prefault({}).describe("A preset, then overrides of its parameters."),
    probes: z
      .array(point, expecting("a list of points, [[x, y], …]"))
      .default([])
      .describe("Points at which velocity and pressure are reported."),
    exact: record({ velocity: vectorValue, pressure: value }, '{"velocity": ["y", 0], "pressure": 0}')
      .optional()
      .describe("An exact solution. The result then holds errors."),
  },
  '{"domain": {"size": [2, 1]}, "fluid": {"viscosity": 0.01}}',
).meta({
  title: "Cutwater scene",
  description: "A box of viscous fluid and the bodies in it, in any consistent units.",
});

/** A checked scene with its simple defaults filled in: plain JSON. */
export type Scene = z.output<typeof sceneSchema>;
/** A scene as a user writes it. */
export type SceneInput = z.input<typeof sceneSchema>;
