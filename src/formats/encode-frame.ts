import type { Vec2 } from "../scene/model.ts";
import type { SurfacePoint } from "../solver/result.ts";
import { type Bytes, concat, signature, toUtf8, viewOf } from "./bytes.ts";
import {
  ARRAYS_OF_FIELD,
  type ArrayHeader,
  BITS,
  CONTENT_AT,
  DEFAULT_FIELDS,
  type DecodedFrame,
  FIELDS,
  FRAME,
  type FrameEncoding,
  type FrameHeader,
  LENGTH_AT,
  SURFACE_COLUMNS,
  shapeOf,
  surfaceArrayName,
  TIME_AT,
} from "./frame-layout.ts";
import { type PackedGrid, packGrid, packIntegers } from "./grid.ts";
import { compress } from "./zlib.ts";

/** Surfaces are short, and are drawn much magnified. */
const LEAST_SURFACE_BITS = 14;

/** Compresses the chosen fields that the frame has. The time and the bodies stay exact. */
export function encodeFrame(
  frame: DecodedFrame,
  { fields = DEFAULT_FIELDS, bits = BITS.usual }: FrameEncoding = {},
): Bytes {
  if (!Number.isInteger(bits) || bits < BITS.least || bits > BITS.most) {
    throw new RangeError(`bits must be a whole number from ${BITS.least} to ${BITS.most}.`);
  }
  const arrays: ArrayHeader[] = [];
  const parts: Uint8Array[] = [];
  const add = (name: string, shape: Vec2, { bytes, ...quantisation }: PackedGrid): void => {
    arrays.push({ name, shape, ...quantisation });
    parts.push(bytes);
  };

  for (const name of FIELDS.flatMap((field) => (fields.includes(field) ? ARRAYS_OF_FIELD[field] : []))) {
    const values = frame[name];
    if (!values) continue;
    const shape = shapeOf(name, frame.cells);
    add(name, shape, values instanceof Uint8Array ? packIntegers(values, shape[1]) : packGrid(values, shape[1], bits));
  }
  const bodies = frame.bodies.map(({ surface, ...body }, index) => {
    if (!fields.includes("surface") || surface.length === 0) return body;
    const rows = surface.map(surfaceRow);
    SURFACE_COLUMNS.forEach((column, k) => {
      const values = Float64Array.from(rows, (row) => row[k]);
      const packed = packGrid(values, rows.length, Math.max(bits, LEAST_SURFACE_BITS));
      add(surfaceArrayName(index, column), [1, rows.length], packed);
    });
    return body;
  });

  const { time, origin, size, cells, alternating } = frame;
  const header: FrameHeader = { time, origin, size, cells, alternating, bodies, arrays };
  const content = concat([toUtf8(`${JSON.stringify(header)}\n`), ...parts]);
  const start = new Uint8Array(CONTENT_AT);
  start.set(signature(FRAME));
  viewOf(start).setFloat64(TIME_AT, time, true);
  viewOf(start).setUint32(LENGTH_AT, content.length, true);
  return concat([start, compress(content)]);
}

function surfaceRow({ position, normal, pressure, shear, traction, length }: SurfacePoint): number[] {
  return [position[0], position[1], normal[0], normal[1], pressure, shear, traction[0], traction[1], length];
}
