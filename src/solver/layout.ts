import type { Model } from "../scene/model.ts";

/** The paper's own mesh, on which its method resonates far less often. The ghost penalty needs the other. */
export function isAlternating({ method }: Model): boolean {
  return method.preset === "paper" && method.ghostVelocity === 0 && method.ghostPressure === 0;
}

/** Whether a sliver's free velocities can feed on their own convection, from one step in time to the next. */
export function resonates({ time, convection, method }: Model): boolean {
  return time !== undefined && convection && method.ghostVelocity === 0;
}

/** Where the solver's vectors keep each value: the numbering of `assembly/mesh/grid.ts`. */
export class Layout {
  readonly nx: number;
  readonly ny: number;
  readonly hx: number;
  readonly hy: number;
  /** A cell's shorter side: the unit of travel and of gaps. */
  readonly cell: number;
  readonly alternating: boolean;
  readonly stride: number;
  /** Also where the y velocities start. */
  readonly nodeCount: number;
  readonly pressureStart: number;
  readonly bodyStart: number;
  private readonly plane: number;
  private byRow: Int32Array | undefined;

  constructor(model: Model) {
    const { cells, size } = model;
    [this.nx, this.ny] = cells;
    this.hx = size[0] / this.nx;
    this.hy = size[1] / this.ny;
    this.cell = Math.min(this.hx, this.hy);
    this.alternating = isAlternating(model);
    this.stride = this.nx + 1;
    this.plane = 4 * Math.floor(((this.nx + 1) * (this.ny + 1) + 4) / 4);
    this.nodeCount = 4 * this.plane;
    this.pressureStart = 8 * this.plane;
    this.bodyStart = 9 * this.plane;
  }

  /** The node that lies `i` and `j` half cells from the box's corner. */
  node(i: number, j: number): number {
    return ((i & 1) + 2 * (j & 1)) * this.plane + (j >> 1) * this.stride + (i >> 1);
  }

  /** Every node, along x first and from the bottom up: the order of frames and snapshots. */
  get nodesByRow(): Int32Array {
    if (this.byRow) return this.byRow;
    const nodes = new Int32Array((2 * this.nx + 1) * (2 * this.ny + 1));
    for (let j = 0, k = 0; j <= 2 * this.ny; j++) {
      for (let i = 0; i <= 2 * this.nx; i++) nodes[k++] = this.node(i, j);
    }
    this.byRow = nodes;
    return nodes;
  }
}
