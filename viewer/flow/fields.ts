import { type Frame, NodeKind } from "../../src/solver/frame.ts";
import type { FieldName } from "../element/types.ts";

export type DrawnField = Exclude<FieldName, "none">;

/** The number of velocity nodes along x and y. */
export function nodeCounts({ cells }: Pick<Frame, "cells">): [number, number] {
  return [2 * cells[0] + 1, 2 * cells[1] + 1];
}

export function diagonalRises({ alternating }: Frame, column: number, row: number): boolean {
  return alternating === true && (column + row) % 2 === 0;
}

const COMPUTE: Record<DrawnField, (frame: Frame) => Float32Array> = { speed, pressure, vorticity };
const computed = new WeakMap<Frame, Partial<Record<DrawnField, Float32Array>>>();

/** A field at the frame's velocity nodes. */
export function nodalField(frame: Frame, name: DrawnField): Float32Array {
  const fields = computed.get(frame) ?? {};
  computed.set(frame, fields);
  fields[name] ??= COMPUTE[name](frame);
  return fields[name];
}

function speed({ velocityX, velocityY }: Frame): Float32Array {
  return velocityX.map((u, node) => Math.sqrt(u * u + velocityY[node] ** 2));
}

/** Linear on each triangle, so a mid-side node holds the mean of its edge's ends. */
function pressure(frame: Frame): Float32Array {
  const [columns, rows] = nodeCounts(frame);
  const stride = frame.cells[0] + 1;
  const values = new Float32Array(columns * rows);
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const [left, right] = [i >> 1, (i + 1) >> 1];
      const rising = diagonalRises(frame, left, j >> 1);
      const upperEnd = ((j + 1) >> 1) * stride + (rising ? right : left);
      const lowerEnd = (j >> 1) * stride + (rising ? left : right);
      values[j * columns + i] = (frame.pressure[upperEnd] + frame.pressure[lowerEnd]) / 2;
    }
  }
  return continueIntoSolid(values, frame);
}

function vorticity(frame: Frame): Float32Array {
  const { velocityX, velocityY, nodes, size } = frame;
  const [columns, rows] = nodeCounts(frame);
  const spacing = [size[0] / (columns - 1), size[1] / (rows - 1)];
  /** Second order in the node spacing, and one-sided where a wall or a removed node is in the way. */
  const difference = (values: Float32Array, node: number, stride: number, at: number, count: number): number => {
    const has = (offset: number): boolean =>
      at + offset >= 0 && at + offset < count && nodes[node + offset * stride] !== NodeKind.removed;
    if (has(-1) && has(1)) return (values[node + stride] - values[node - stride]) / 2;
    const side = has(1) ? 1 : -1;
    if (!has(side)) return 0;
    const near = values[node + side * stride] - values[node];
    return side * (has(2 * side) ? 2 * near - (values[node + 2 * side * stride] - values[node]) / 2 : near);
  };
  const values = new Float32Array(columns * rows);
  for (let j = 0, node = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++, node++) {
      if (nodes[node] === NodeKind.removed) continue;
      values[node] =
        difference(velocityY, node, 1, i, columns) / spacing[0] -
        difference(velocityX, node, columns, j, rows) / spacing[1];
    }
  }
  smooth(values, nodes, 1, columns);
  smooth(values, nodes, columns, rows);
  return continueIntoSolid(values, frame);
}

/** Vertices and mid-sides err in opposite directions. Weights of 1, 2, 1 cancel that and keep a linear field. */
function smooth(values: Float32Array, nodes: Uint8Array, stride: number, count: number): void {
  const rough = values.slice();
  for (let node = 0; node < values.length; node++) {
    const at = Math.floor(node / stride) % count;
    if (at === 0 || at === count - 1) continue;
    if (nodes[node - stride] === NodeKind.removed || nodes[node + stride] === NodeKind.removed) continue;
    values[node] = (rough[node - stride] + 2 * rough[node] + rough[node + stride]) / 4;
  }
}

/** Between two frames a body uncovers removed nodes, which would show as specks at its edge if they held zero. */
function continueIntoSolid(values: Float32Array, frame: Frame): Float32Array {
  const [columns] = nodeCounts(frame);
  let known = frame.nodes.map((kind) => Number(kind !== NodeKind.removed));
  for (let layer = 0; layer < 3; layer++) {
    const next = known.slice();
    for (let node = known.indexOf(0); node >= 0; node = known.indexOf(0, node + 1)) {
      const i = node % columns;
      const neighbours = [i > 0 ? node - 1 : -1, i < columns - 1 ? node + 1 : -1, node - columns, node + columns];
      const sources = neighbours.filter((other) => known[other]);
      if (sources.length === 0) continue;
      values[node] = sources.reduce((sum, other) => sum + values[other], 0) / sources.length;
      next[node] = 1;
    }
    known = next;
  }
  return values;
}

/**
 * The size that a colour range should cover, from the nodes in the fluid alone. Pressure and vorticity are singular
 * at corners, so their few largest values may saturate.
 */
export function fieldPeak(frame: Frame, name: DrawnField): number {
  const values = nodalField(frame, name);
  const bins = new Uint32Array(256);
  let greatest = 0;
  let count = 0;
  for (let node = 0; node < values.length; node++) {
    if (frame.nodes[node] === NodeKind.standard) greatest = Math.max(greatest, Math.abs(values[node]));
  }
  if (name === "speed" || greatest === 0) return greatest;
  for (let node = 0; node < values.length; node++) {
    if (frame.nodes[node] !== NodeKind.standard) continue;
    bins[Math.floor((Math.abs(values[node]) / greatest) * 255)]++;
    count++;
  }
  let bin = 255;
  for (let above = bins[bin]; above <= SATURATED[name] * count && bin > LOWEST_BIN; above += bins[bin]) bin--;
  return (greatest * (bin + 1)) / 256;
}

/** The share of the fluid that may lie beyond the range. */
const SATURATED = { pressure: 0.002, vorticity: 0.015 };
const LOWEST_BIN = 20;
