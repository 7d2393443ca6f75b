/** A rectangle of numbers as small integers: quantised, then predicted from the left, lower and lower left ones. */

import { type Bytes, concat, viewOf } from "./bytes.ts";

export interface Quantisation {
  /** A value is `min + step * level`. */
  readonly min: number;
  readonly step: number;
  /** How many residuals did not fit in a byte. */
  readonly escapes: number;
}

/** Stands for a residual that follows the grid's bytes as an i32. */
const ESCAPE = -128;

export const packedLength = (count: number, escapes: number): number => count + 4 * escapes;

export interface PackedGrid extends Quantisation {
  readonly bytes: Bytes;
}

/** Each value is off by at most half a step. */
export function packGrid(values: ArrayLike<number>, columns: number, bits: number): PackedGrid {
  const { min, max } = rangeOf(values);
  return pack(values, columns, min, (max - min) / (2 ** bits - 1));
}

export const packIntegers = (values: Uint8Array, columns: number): PackedGrid => pack(values, columns, 0, 1);

function pack(values: ArrayLike<number>, columns: number, min: number, step: number): PackedGrid {
  const scale = Number.isFinite(1 / step) ? 1 / step : 0;
  const residuals = new Int8Array(values.length);
  const large: number[] = [];
  const below = new Int32Array(columns);
  for (let row = 0; row < values.length; row += columns) {
    let leftRise = 0;
    for (let i = 0; i < columns; i++) {
      const level = ((values[row + i] - min) * scale + 0.5) | 0;
      const rise = level - below[i];
      const residual = rise - leftRise;
      below[i] = level;
      leftRise = rise;
      if (residual > ESCAPE && residual < -ESCAPE) residuals[row + i] = residual;
      else {
        residuals[row + i] = ESCAPE;
        large.push(residual);
      }
    }
  }
  const bytes = concat([new Uint8Array(residuals.buffer), new Uint8Array(Int32Array.from(large).buffer)]);
  return { min, step, escapes: large.length, bytes };
}

/** Fills `values`. False if the bytes and their description disagree. */
export function unpackGrid(
  bytes: Uint8Array,
  { min, step, escapes }: Quantisation,
  columns: number,
  values: Float32Array | Float64Array,
): boolean {
  const residuals = new Int8Array(bytes.buffer, bytes.byteOffset, values.length);
  const large = viewOf(bytes.subarray(values.length));
  const levels = new Int32Array(columns);
  let used = 0;
  let sum = 0;
  for (let row = 0; row < values.length; row += columns) {
    let rise = 0;
    for (let i = 0; i < columns; i++) {
      const residual = residuals[row + i];
      if (residual !== ESCAPE) rise += residual;
      else if (used < escapes) rise += large.getInt32(4 * used++, true);
      else return false;
      levels[i] += rise;
      values[row + i] = min + step * levels[i];
      sum += values[row + i] * 0;
    }
  }
  return used === escapes && sum === 0;
}

function rangeOf(values: ArrayLike<number>): { min: number; max: number } {
  let min = values.length > 0 ? values[0] : 0;
  let max = min;
  let sum = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < min) min = value;
    if (value > max) max = value;
    sum += value * 0;
  }
  // Zero times a value is NaN just when the value is not finite.
  if (sum !== 0) throw new RangeError("A frame holds a value that is not finite.");
  return { min, max };
}
