import type { Flow } from "./flow.ts";
import { type Frame, NodeKind } from "./frame.ts";
import type { BodyResult } from "./result.ts";

/** Of the fluid's range. A sliver's virtual nodes can hold anything, and must not set a frame's range. */
const OVERSHOOT = 0.5;

/** The solver's present flow. `order` is `Layout.nodesByRow()`. */
export function readFrame(flow: Flow, order: Int32Array, time: number, bodies: readonly BodyResult[]): Frame {
  const { kernel, layout, model } = flow;
  const { nx, ny, stride } = layout;
  const values = kernel.floats("flow");
  const kinds = kernel.flags("nodeKinds");
  const nodes = new Uint8Array(order.length);
  const velocityX = new Float32Array(order.length);
  const velocityY = new Float32Array(order.length);
  for (let k = 0; k < order.length; k++) {
    nodes[k] = kinds[order[k]];
    velocityX[k] = values[order[k]];
    velocityY[k] = values[order[k] + layout.nodeCount];
  }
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

function restrainVirtual(field: Float32Array, kinds: Uint8Array): void {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let k = 0; k < field.length; k++) {
    if (kinds[k] !== NodeKind.standard) continue;
    if (field[k] < low) low = field[k];
    if (field[k] > high) high = field[k];
  }
  if (low > high) return;
  const slack = OVERSHOOT * (high - low);
  for (let k = 0; k < field.length; k++) {
    if (kinds[k] === NodeKind.virtual) field[k] = Math.min(Math.max(field[k], low - slack), high + slack);
  }
}

/** A removed vertex repeats its neighbour, which keeps it in range and costs nothing to compress. */
function continueIntoSolid(field: Float32Array, kinds: Uint8Array): void {
  let last = field.find((_, k) => kinds[k] !== NodeKind.removed) ?? 0;
  for (let k = 0; k < field.length; k++) {
    if (kinds[k] === NodeKind.removed) field[k] = last;
    else last = field[k];
  }
}
