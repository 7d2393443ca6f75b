import type { Flow } from "./flow.ts";
import { type Frame, NodeKind } from "./frame.ts";
import type { BodyResult } from "./result.ts";

/** Of the fluid's range. A sliver's virtual nodes can hold anything, and must not set a frame's range. */
const OVERSHOOT = 0.5;

/** The solver's present flow. */
export function readFrame(flow: Flow, time: number, bodies: readonly BodyResult[]): Frame {
  const { kernel, layout, model } = flow;
  const { nx, ny, stride } = layout;
  const values = kernel.floats("flow");
  const kinds = kernel.flags("nodeKinds");
  const order = layout.nodesByRow;
  const nodes = reorderKinds(kinds, order);
  const velocityX = reorder(values, order);
  const velocityY = reorder(values.subarray(layout.nodeCount), order);
  const pressure = new Float32Array(values.subarray(layout.pressureStart, layout.pressureStart + stride * (ny + 1)));
  restrainVirtual(velocityX, nodes);
  restrainVirtual(velocityY, nodes);
  restrainVirtual(pressure, kinds);
  continueIntoSolid(pressure, kinds);

  const triangles = new Uint8Array(2 * nx * ny);
  const triangleKinds = kernel.flags("triangleKinds");
  for (let j = 0; j < ny; j++) triangles.set(triangleKinds.subarray(2 * j * stride, 2 * (j * stride + nx)), 2 * j * nx);
  return {
    time,
    origin: model.origin,
    size: model.size,
    cells: model.cells,
    velocityX,
    velocityY,
    pressure,
    nodes,
    triangles,
    ...(layout.alternating && { alternating: true }),
    bodies,
  };
}

function reorder(values: Float64Array, order: Int32Array): Float32Array {
  const field = new Float32Array(order.length);
  for (let k = 0; k < field.length; k++) field[k] = values[order[k]];
  return field;
}

function reorderKinds(kinds: Uint8Array, order: Int32Array): Uint8Array {
  const nodes = new Uint8Array(order.length);
  for (let k = 0; k < nodes.length; k++) nodes[k] = kinds[order[k]];
  return nodes;
}

function restrainVirtual(field: Float32Array, kinds: Uint8Array): void {
  const { standard, virtual } = NodeKind;
  const virtualNodes: number[] = [];
  let low = Number.POSITIVE_INFINITY;
  let high = Number.NEGATIVE_INFINITY;
  for (let k = 0; k < field.length; k++) {
    const kind = kinds[k];
    if (kind === standard) {
      const value = field[k];
      if (value < low) low = value;
      if (value > high) high = value;
    } else if (kind === virtual) {
      virtualNodes.push(k);
    }
  }
  if (low > high) return;
  const slack = OVERSHOOT * (high - low);
  for (const k of virtualNodes) field[k] = Math.min(Math.max(field[k], low - slack), high + slack);
}

/** A removed vertex repeats its neighbour, which keeps it in range and costs nothing to compress. */
function continueIntoSolid(field: Float32Array, kinds: Uint8Array): void {
  let last = field.find((_, k) => kinds[k] !== NodeKind.removed) ?? 0;
  for (let k = 0; k < field.length; k++) {
    if (kinds[k] === NodeKind.removed) field[k] = last;
    else last = field[k];
  }
}
