/** What the writer and the reader of a frame agree on. docs/formats.md describes the bytes. */

import type { Vec2 } from "../scene/model.ts";
import type { Frame } from "../solver/frame.ts";
import type { BodyState } from "../solver/result.ts";
import type { Format } from "./bytes.ts";
import type { Quantisation } from "./grid.ts";

export const FRAME: Format = { name: "frame", magic: "CWFR", version: 1 };
export const TIME_AT = 8;
export const LENGTH_AT = 16;
export const CONTENT_AT = 20;

/** The parts of a frame that a caller can pick. `surface` is the traction along each body. */
export const FIELDS = ["velocity", "pressure", "nodes", "triangles", "surface"] as const;
export type Field = (typeof FIELDS)[number];

export const DEFAULT_FIELDS: readonly Field[] = ["velocity", "pressure"];
export const BITS = { least: 4, usual: 11, most: 24 } as const;

export interface FrameEncoding {
  /** Default: velocity and pressure. */
  readonly fields?: readonly Field[];
  /** From 4 to 24, default 11. A value is off by at most its array's range over 2 (2^bits − 1). */
  readonly bits?: number;
}

export const ARRAYS_OF_FIELD = {
  velocity: ["velocityX", "velocityY"],
  pressure: ["pressure"],
  nodes: ["nodes"],
  triangles: ["triangles"],
  surface: [],
} as const;

export type ArrayName = (typeof ARRAYS_OF_FIELD)[Field][number];

/** A frame with the arrays that were asked for. A body's `surface` is empty unless it was. */
export type DecodedFrame = Omit<Frame, ArrayName> & Partial<Pick<Frame, ArrayName>>;

/** Rows and columns of an array on a mesh. */
export function shapeOf(name: ArrayName, [nx, ny]: Vec2): Vec2 {
  if (name === "pressure") return [ny + 1, nx + 1];
  if (name === "triangles") return [ny, 2 * nx];
  return [2 * ny + 1, 2 * nx + 1];
}

export const SURFACE_COLUMNS = [
  "x",
  "y",
  "normalX",
  "normalY",
  "pressure",
  "shear",
  "tractionX",
  "tractionY",
  "length",
] as const;

export const surfaceArrayName = (body: number, column: string): string => `surface.${body}.${column}`;

export interface ArrayHeader extends Quantisation {
  readonly name: string;
  readonly shape: Vec2;
}

export interface FrameHeader extends Pick<Frame, "time" | "origin" | "size" | "cells" | "alternating"> {
  readonly bodies: readonly BodyState[];
  /** In the order of their bytes. */
  readonly arrays: readonly ArrayHeader[];
}
