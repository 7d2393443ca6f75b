import type { Frame } from "../solver/frame.ts";

/** Whether a cell's diagonal rises. Such a cell is the usual one mirrored from top to bottom. */
export function isMirrored({ alternating }: Frame, column: number, row: number): boolean {
  return alternating === true && (column + row) % 2 === 0;
}
