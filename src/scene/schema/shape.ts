import * as z from "zod";
import { angleIn, expecting, expressionIn, point, positive, record, unknownChoice } from "./parts.ts";

function shape<const Type extends string, Keys extends z.core.$ZodLooseShape>(type: Type, about: string, keys: Keys) {
  return record({ type: z.literal(type), ...keys }, "").describe(about);
}

const fileText = z.string(expecting("the file's text"));
const codeWanted = expecting('four or five digits, such as "2412"');

const simpleShapes = [
  shape("circle", "A circle about the origin.", { radius: positive }),
  shape("ellipse", "An ellipse about the origin.", {
    a: positive.describe("Semi-axis along x."),
    b: positive.describe("Semi-axis along y."),
  }),
  shape("rectangle", "A rectangle about the origin.", { width: positive, height: positive }),
  shape("polygon", "A polygon that does not cross itself, in either winding.", {
    points: z.array(point, expecting("a list of three or more points, [[x, y], …]")).min(3),
  }),
  shape("line", "A plate with no thickness, through points that do not cross themselves.", {
    points: z.array(point, expecting("a list of two or more points, [[x, y], …]")).min(2),
  }),
  shape("naca", "A NACA section with its leading edge at the origin.", {
    code: z
      .union(
        [z.string(codeWanted).regex(/^\s*([Nn][Aa][Cc][Aa][ _-]*)?\d{4,5}\s*$/), z.int(codeWanted).min(1).max(99999)],
        codeWanted,
      )
      .describe('Four or five digits, such as "0012" or "23012".'),
    chord: positive.default(1),
  }),
  shape("airfoil", "An airfoil from a coordinate file: Selig, Lednicer, MSES or CSV.", {
    data: fileText.describe("The file's text."),
    chord: positive.optional().describe("Extent along x. By default the file's own, with percent read as fractions."),
  }),
  shape("svg", "The figure in a drawing, with its lower left corner at the origin.", {
    data: fileText.describe("An SVG file's text, or bare path data."),
    width: positive.optional().describe("Extent of the figure along x. By default, in the drawing's units."),
  }),
  shape("levelSet", "The solid phi(x, y) < 0 within a radius of the origin.", {
    phi: expressionIn(["x", "y"]).describe("Negative in the solid."),
    radius: positive.describe("The solid is cut off at this distance from the origin."),
  }),
] as const;

/** The error option for a choice among shapes. */
function oneOf(options: readonly { shape: { type: { value: string } } }[]) {
  const types = options.map((option) => option.shape.type.value);
  return {
    error({ input }: { readonly input?: unknown }): string {
      if (typeof input !== "object" || input === null || Array.isArray(input)) {
        return expecting('an object such as {"type": "circle", "radius": 0.1}').error({ input });
      }
      const type = "type" in input ? input.type : undefined;
      if (type === "union") return 'cannot be "union" within a union. List its parts in the outer one.';
      return unknownChoice(type, types, `one of ${types.join(", ")}`);
    },
  };
}

const MAX_PARTS = 64;

const part = record(
  {
    shape: z.discriminatedUnion("type", simpleShapes, oneOf(simpleShapes)),
    position: point.optional().describe("Where the part's centroid is. Without it, it stays at its own coordinates."),
    angle: angleIn("radians").optional().describe("The turn about the part's centroid: radians, anticlockwise."),
  },
  '{"shape": {"type": "circle", "radius": 0.1}, "position": [0.2, 0]}',
);

const shapes = [
  ...simpleShapes,
  shape("union", "One rigid body from several shapes, which may overlap or lie apart.", {
    parts: z
      .array(part, expecting(`a list of 1 to ${MAX_PARTS} parts, each with a "shape"`))
      .min(1)
      .max(MAX_PARTS),
  }),
] as const;

export const shapeSchema = z.discriminatedUnion("type", shapes, oneOf(shapes));

export type Shape = z.output<typeof shapeSchema>;
export type Part = z.output<typeof part>;

/** The shapes in a union, or any other shape alone. */
export function shapesIn(shape: Shape): Part["shape"][] {
  return shape.type === "union" ? shape.parts.map((element) => element.shape) : [shape];
}

/** A foil, or a wing of several, has a chord to go by. */
export function isFoil(shape: Shape): boolean {
  return shapesIn(shape).every(({ type }) => type === "naca" || type === "airfoil");
}
