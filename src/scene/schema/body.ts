import * as z from "zod";
import {
  choice,
  expecting,
  nonNegative,
  point,
  positive,
  real,
  record,
  valueIn,
  vectorValue,
  wordOr,
} from "./parts.ts";
import { shapeSchema } from "./shape.ts";

const mechanismExample = '{"velocity": 1} or {"stiffness": 10}';

const mechanism = record(
  {
    velocity: valueIn(["t"]).optional().describe("Drives the component: a number or an expression in t."),
    stiffness: nonNegative.optional().describe("Of a spring on the component."),
    damping: nonNegative.optional().describe("Of a damper on the component."),
    rest: real.optional().describe("Where the spring is slack, measured from the start. Default 0."),
  },
  mechanismExample,
).check(({ value, issues }) => {
  const isSpring = (value.stiffness ?? value.damping ?? value.rest) !== undefined;
  const refuse = (message: string) => issues.push({ code: "custom", message, input: value });
  if (issues.length > 0) return;
  if (value.velocity !== undefined && isSpring) {
    refuse('is both driven and on a spring. Give either "velocity", or "stiffness" and "damping".');
  } else if (value.velocity === undefined && !isSpring) {
    refuse('is empty. Give "velocity", or "stiffness" and "damping", or write "free".');
  } else if (value.rest !== undefined && value.stiffness === undefined) {
    refuse('has "rest" but no spring. Give "stiffness" too.');
  }
});

const freedom = wordOr(["fixed", "free"], mechanism, mechanismExample).default("fixed");
const motionExample = '{"x": "free", "angle": {"velocity": 1}}';

export const bodySchema = record(
  {
    shape: shapeSchema,
    position: point.optional().describe("Where the centroid is. Without it the shape stays at its own coordinates."),
    angle: real.default(0).describe("The turn about the centroid: radians, anticlockwise."),
    motion: wordOr(["fixed", "free"], record({ x: freedom, y: freedom, angle: freedom }, motionExample), motionExample)
      .default("fixed")
      .describe("How the body moves: as a whole, or component by component."),
    pivot: point.optional().describe("The point that motion and velocity refer to, in the shape's own coordinates."),
    mass: positive.optional().describe("Per unit depth. Give this or density."),
    density: positive.optional().describe("Default: the fluid's."),
    velocity: point.optional().describe("At the start, for free components."),
    angularVelocity: real.optional().describe("At the start, for a free angle."),
    surfaceVelocity: vectorValue.optional().describe("Added to the rigid velocity on the surface."),
    surfaceFrame: choice(["world", "body"])
      .optional()
      .describe('With "body", surfaceVelocity and its x and y start at the centroid and turn with the body.'),
    fluidInside: z.boolean(expecting("true or false")).optional().describe("Makes the shape a container."),
  },
  '{"shape": {"type": "circle", "radius": 0.1}, "position": [0.5, 0.5]}',
).refine((body) => body.mass === undefined || body.density === undefined, {
  path: ["mass"],
  error: 'conflicts with "density". Give one of the two.',
});

export type Body = z.output<typeof bodySchema>;
