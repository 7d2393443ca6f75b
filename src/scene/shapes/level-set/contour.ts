/** Marching squares on a function that only says inside or outside. */

import { type Box, distance } from "../../geometry/cubic.ts";
import type { Vec2 } from "../../model.ts";

export type Inside = (x: number, y: number) => boolean;

export const GRID_CELLS = 256;

export interface Grid {
  readonly node: (i: number, j: number) => Vec2;
  /** Row by row, with a rim of nodes that count as outside, so that every contour closes. */
  readonly inside: Uint8Array;
}

const ROW = GRID_CELLS + 1;

export function sampleGrid(inside: Inside, { left, bottom, right, top }: Box): Grid {
  const [dx, dy] = [(right - left) / (GRID_CELLS - 2), (top - bottom) / (GRID_CELLS - 2)];
  // The odd offsets keep nodes off the axes and diagonals, where formulas tend to be zero or undefined.
  const [x0, y0] = [left - 0.877 * dx, bottom - 0.619 * dy];
  const flags = new Uint8Array(ROW * ROW);
  for (let j = 1; j < GRID_CELLS; j++) {
    for (let i = 1; i < GRID_CELLS; i++) flags[j * ROW + i] = inside(x0 + i * dx, y0 + j * dy) ? 1 : 0;
  }
  return { node: (i, j) => [x0 + i * dx, y0 + j * dy], inside: flags };
}

/** A box round the inside nodes with room to spare, if there are any. */
export function occupiedBox({ node, inside }: Grid): Box | undefined {
  const [first, last] = [inside.indexOf(1), inside.lastIndexOf(1)];
  if (first < 0) return undefined;
  let [least, most] = [ROW, 0];
  for (let k = first; k <= last; k++) {
    if (!inside[k]) continue;
    least = Math.min(least, k % ROW);
    most = Math.max(most, k % ROW);
  }
  const [left, bottom] = node(least - 4, Math.floor(first / ROW) - 4);
  const [right, top] = node(most + 4, Math.floor(last / ROW) + 4);
  return { left, bottom, right, top };
}

/** Halves the way from a point inside to one outside until it is shorter than `precision`. */
export function boundaryBetween(inside: Inside, inner: Vec2, outer: Vec2, precision: number): Vec2 {
  let [[ax, ay], [bx, by]] = [inner, outer];
  for (let gap = distance(inner, outer); gap > precision; gap /= 2) {
    const x = (ax + bx) / 2;
    const y = (ay + by) / 2;
    if (inside(x, y)) [ax, ay] = [x, y];
    else [bx, by] = [x, y];
  }
  return [(ax + bx) / 2, (ay + by) / 2];
}

/** Points of the boundary on the grid's lines, loop by loop, with the inside on their left. */
export function contourLoops(inside: Inside, grid: Grid, precision: number): Vec2[][] {
  const nodeAt = (k: number) => grid.node(k % ROW, Math.floor(k / ROW));
  // A grid edge is named by the sum of its two nodes, doubled, plus one if it is upright.
  const name = (a: number, b: number) => 2 * (a + b) + (Math.abs(a - b) === 1 ? 0 : 1);
  const steps = new Map<number, { point: Vec2; next: number }>();
  for (let k = 0; k < ROW * GRID_CELLS - 1; k++) {
    const sum = grid.inside[k] + grid.inside[k + 1] + grid.inside[k + ROW + 1] + grid.inside[k + ROW];
    if (sum === 0 || sum === 4) continue;
    const corner = (side: number) => k + [0, 1, ROW + 1, ROW][side % 4];
    const isInside = (side: number) => grid.inside[corner(side)] === 1;
    const [[left, bottom], [right, top]] = [nodeAt(k), nodeAt(k + ROW + 1)];
    for (let side = 0; side < 4; side++) {
      if (!isInside(side) || isInside(side + 1)) continue;
      const exits = [side + 1, side + 2, side + 3].filter((exit) => !isInside(exit) && isInside(exit + 1));
      // At a saddle the centre decides whether the two inside corners are joined.
      const exit = exits[exits.length > 1 && !inside((left + right) / 2, (bottom + top) / 2) ? 1 : 0];
      const point = boundaryBetween(inside, nodeAt(corner(side)), nodeAt(corner(side + 1)), precision);
      steps.set(name(corner(side), corner(side + 1)), { point, next: name(corner(exit), corner(exit + 1)) });
    }
  }
  const loops: Vec2[][] = [];
  for (const start of steps.keys()) {
    const loop: Vec2[] = [];
    for (let edge = start, step = steps.get(edge); step; edge = step.next, step = steps.get(edge)) {
      loop.push(step.point);
      steps.delete(edge);
    }
    loops.push(loop);
  }
  return loops;
}
