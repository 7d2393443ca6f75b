import * as z from "zod";
import { bodySchema } from "./body.ts";
import { parametersSchema } from "./parameters.ts";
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
  valueIn,
  vectorValue,
} from "./parts.ts";
import { shapesIn } from "./shape.ts";
import { wallsSchema } from "./walls.ts";

export const SCENE_VERSION = 1;

export const ACCURACY_RANGE = [1e-6, 0.2] as const;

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

const ofTime = pair(valueIn(["t"]), "two numbers or expressions in t, such as [1, 0]");

const fluid = record(
  {
    viscosity: positive.optional().describe("Dynamic viscosity. Give this or reynolds."),
    reynolds: positive.optional().describe("In place of viscosity: density × speed × length / viscosity."),
    density: positive.default(1),
    model: choice(["navier-stokes", "stokes"]).default("navier-stokes").describe('"stokes" drops convection.'),
    force: vectorValue.optional().describe("Force per volume."),
    stream: ofTime.optional().describe("The velocity far away, beyond open walls. A run starts with it."),
    initialVelocity: vectorValue.optional().describe("The velocity at the start of a run in time."),
    pressureGradient: ofTime.optional().describe("A mean gradient. Unlike force, it also pushes bodies."),
  },
  '{"viscosity": 0.01}',
).check(({ value: given, issues }) => {
  if (issues.length > 0 || (given.viscosity === undefined) !== (given.reynolds === undefined)) return;
  const [key, message] =
    given.viscosity === undefined
      ? ["viscosity", 'is missing. Give a positive number. Or give "reynolds" in its place.']
      : ["reynolds", 'conflicts with "viscosity". Give one of the two.'];
  issues.push({ code: "custom", path: [key], message, input: given });
});

const reference = record(
  {
    length: positive.optional().describe("Default: the first body's chord or diameter, or its width across the flow."),
    speed: positive.optional().describe("Default: the stream, or the mean inflow, or the greatest driven speed."),
  },
  '{"length": 1, "speed": 1}',
);

const accuracy = z
  .number(expecting("a number from 1e-6 to 0.2, such as 0.01 for 1%"))
  .min(ACCURACY_RANGE[0])
  .max(ACCURACY_RANGE[1]);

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
    parameters: parametersSchema.optional().describe("Named numbers. Any other number may be a formula of them."),
    domain: domain.describe("The box and its mesh."),
    fluid,
    gravity: point.default([0, 0]).describe("Acts on bodies as weight less buoyancy."),
    walls: wallsSchema.prefault({}).describe("What holds on each side of the box, or one kind for all four."),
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
    reference: reference.optional().describe("What fluid.reynolds and the coefficients go by."),
    accuracy: accuracy.optional().describe("The relative error that the mesh is refined for. Default 0.01."),
  },
  '{"domain": {"size": [2, 1]}, "fluid": {"viscosity": 0.01}}',
)
  .check(({ value: scene, issues }) => {
    if (issues.length > 0) return;
    const refuse = (key: string, message: string) =>
      issues.push({ code: "custom", path: key.split("."), message, input: scene });
    const isPaper = scene.method.preset === "paper";
    if (scene.accuracy !== undefined && isPaper) {
      refuse("accuracy", 'needs a refined mesh, and method.preset "paper" takes a uniform one. Remove one of the two.');
    } else if (scene.accuracy !== undefined && scene.method.ghostVelocity === 0) {
      refuse("accuracy", "needs the ghost penalty, which method.ghostVelocity 0 turns off. Remove one of the two.");
    }
    const cure = isPaper
      ? 'is beyond method.preset "paper". Remove the preset.'
      : "needs the ghost penalty. Remove method.ghostVelocity.";
    if (isPaper || scene.method.ghostVelocity === 0) {
      for (const [side, wall] of Object.entries(scene.walls))
        if (wall === "axis") refuse(`walls.${side}`, `is "axis", which ${cure}`);
      for (const [index, { shape, deformation }] of scene.bodies.entries()) {
        if (shapesIn(shape).some(({ type }) => type === "line"))
          refuse(`bodies.${index}.shape`, `has a "line", which ${cure}`);
        if (deformation) refuse(`bodies.${index}.deformation`, cure);
      }
    }
    if (isPaper && Object.values(scene.walls).includes("open")) {
      refuse(
        "walls",
        'cannot be "open" with method.preset "paper", whose uniform mesh ends at the box. Remove the preset, or close the box with an inflow, an "outflow" and "slip" walls.',
      );
    }
  })
  .meta({
    title: "Cutwater scene",
    description: "A box of viscous fluid and the bodies in it, in any consistent units.",
  });

/** A checked scene with its simple defaults filled in and its parameters put into its formulas: plain JSON. */
export type Scene = Omit<z.output<typeof sceneSchema>, "parameters">;
/** A scene as a user writes it. */
export type SceneInput = z.input<typeof sceneSchema>;
