import { List } from "../support/list";
import { allocate } from "../support/memory";

export enum Wall {
  Velocity,
  Slip,
  Outflow,
  Periodic,
}

export enum Side {
  Left,
  Right,
  Bottom,
  Top,
}

/** Six nodes of the x velocity, six of the y velocity and three of the pressure. */
export const TRIANGLE_DOFS = 15;
export const SHAPES = 4;

/** Half-cell steps from a cell's corner to its lower triangle's vertices, then its edges 01, 12 and 20. */
const NODE_X: StaticArray<i32> = [0, 2, 0, 1, 1, 0];
const NODE_Y: StaticArray<i32> = [0, 0, 2, 0, 1, 1];

/** A coordinate within a cell, from the far side if `flip` is not zero. This maps a cell to a triangle and back. */
export function flipped(coordinate: f64, flip: i32): f64 {
  return flip ? 1.0 - coordinate : coordinate;
}

/**
 * The uniform mesh and the numbering of its degrees of freedom.
 *
 * Cell `j·stride + i` holds triangle `2·cell` (lower left) and `2·cell + 1` (the same turned by 180°).
 * On an alternating mesh, every other cell is the mirror image of that from top to bottom.
 * A vector is nine planes with one entry a cell: the x velocity at the cell's corner, bottom edge, left edge and centre,
 * the y velocity likewise, and the pressure at the corner. Three velocities for each body follow.
 * So neighbouring cells fill SIMD lanes, and moving a subdomain adds one constant to all its numbers.
 */
export class Grid {
  readonly stride: i32;
  readonly plane: i32;
  /** Also where the y velocities start. */
  readonly nodeCount: i32;
  readonly pressureStart: i32;
  readonly bodyStart: i32;
  /** Padded to a multiple of four. */
  readonly dofCount: i32;
  readonly periodicX: bool;
  readonly periodicY: bool;
  /** For each shape of triangle, its degrees of freedom less its cell. */
  readonly offsets: StaticArray<i32> = new StaticArray<i32>(SHAPES * TRIANGLE_DOFS);
  /** For each triangle: bit 0 is set if it is flipped in x from the lower left one, and bit 1 if in y. */
  readonly shape: StaticArray<u8>;
  /** The unknown that each degree of freedom is: itself, its twin across a periodic wall, or −1 if prescribed. */
  readonly unknown: StaticArray<i32>;
  /** Pairs of a degree of freedom on the right or top periodic wall and its twin. */
  private readonly twins: List<i32> = new List<i32>(0);
  /** The velocities that walls prescribe. */
  private readonly onWalls: List<i32> = new List<i32>(0);

  constructor(
    readonly nx: i32,
    readonly ny: i32,
    readonly hx: f64,
    readonly hy: f64,
    readonly alternating: bool,
    readonly walls: StaticArray<Wall>,
    bodyCount: i32,
  ) {
    const plane = ((nx + 1) * (ny + 1) + 4) & ~3;
    const dofCount = 9 * plane + ((3 * bodyCount + 3) & ~3);
    this.stride = nx + 1;
    this.plane = plane;
    this.nodeCount = 4 * plane;
    this.pressureStart = 8 * plane;
    this.bodyStart = 9 * plane;
    this.dofCount = dofCount;
    this.periodicX = walls[Side.Left] == Wall.Periodic;
    this.periodicY = walls[Side.Bottom] == Wall.Periodic;
    this.unknown = allocate<i32>(dofCount);
    this.shape = allocate<u8>(2 * plane);
    this.numberTriangles();
    this.numberUnknowns();
  }

  /** The node that lies `i` and `j` half cells from the origin. */
  @inline node(i: i32, j: i32): i32 {
    return ((i & 1) + 2 * (j & 1)) * this.plane + (j >> 1) * this.stride + (i >> 1);
  }

  @inline dof(triangle: i32, local: i32): i32 {
    return (triangle >> 1) + this.offsets[i32(this.shape[triangle]) * TRIANGLE_DOFS + local];
  }

  /** Where a degree of freedom goes when the mesh is turned by 180° so that two vertices whose cells add up to `sum` swap. */
  turned(dof: i32, sum: i32): i32 {
    const cell = dof % this.plane;
    const place = (dof / this.plane) & 3;
    return dof - cell + (sum - cell - (place & 1) - (place >> 1) * this.stride);
  }

  /** The triangle that holds a point inside the box, given in cells. */
  triangleAt(x: f64, y: f64): i32 {
    const left = 2 * (i32(y) * this.stride + i32(x));
    return left + i32(x - floor(x) + flipped(y - floor(y), this.shape[left] >> 1) > 1.0);
  }

  /** The cell at column `i` and row `j`, through a periodic wall if need be; −1 outside the box. */
  cell(i: i32, j: i32): i32 {
    const column = this.periodicX ? (i + this.nx) % this.nx : i;
    const row = this.periodicY ? (j + this.ny) % this.ny : j;
    return column < 0 || column >= this.nx || row < 0 || row >= this.ny ? -1 : row * this.stride + column;
  }

  /** The number of nodes along a wall. */
  wallLength(side: Side): i32 {
    return 2 * (side < Side.Bottom ? this.ny : this.nx) + 1;
  }

  wallNode(side: Side, k: i32): i32 {
    if (side < Side.Bottom) return this.node(side == Side.Left ? 0 : 2 * this.nx, k);
    return this.node(k, side == Side.Bottom ? 0 : 2 * this.ny);
  }

  /** The velocity across a wall at its node `k`. */
  normalDof(side: Side, k: i32): i32 {
    return this.wallNode(side, k) + (side < Side.Bottom ? 0 : this.nodeCount);
  }

  /** The length of wall that node `k` stands for in Simpson's rule. */
  wallWeight(side: Side, k: i32): f64 {
    const share = k & 1 ? 4.0 : k == 0 || k == this.wallLength(side) - 1 ? 1.0 : 2.0;
    return (share / 6.0) * (side < Side.Bottom ? this.hy : this.hx);
  }

  /** Gives each periodic twin its unknown's value. */
  spread(vector: StaticArray<f64>): void {
    const twins = this.twins;
    for (let k = 0; k < twins.length; k += 2) vector[twins[k]] = vector[twins[k + 1]];
  }

  /** Moves what each periodic twin has collected to its unknown. */
  fold(vector: StaticArray<f64>): void {
    const twins = this.twins;
    for (let k = 0; k < twins.length; k += 2) {
      vector[twins[k + 1]] += vector[twins[k]];
      vector[twins[k]] = 0.0;
    }
  }

  copyPrescribed(target: StaticArray<f64>, source: StaticArray<f64>): void {
    for (let k = 0; k < this.onWalls.length; k++) target[this.onWalls[k]] = source[this.onWalls[k]];
  }

  clearPrescribed(vector: StaticArray<f64>): void {
    for (let k = 0; k < this.onWalls.length; k++) vector[this.onWalls[k]] = 0.0;
    for (let dof = this.bodyStart; dof < this.dofCount; dof++) if (this.unknown[dof] < 0) vector[dof] = 0.0;
  }

  /** Sets the flag of a node on a periodic wall if any of its twins has it. */
  shareFlags(flags: StaticArray<i32>): void {
    const twins = this.twins;
    for (let k = 0; k < twins.length; k += 2) if (twins[k] < this.nodeCount) flags[twins[k + 1]] |= flags[twins[k]];
    for (let k = 0; k < twins.length; k += 2) if (twins[k] < this.nodeCount) flags[twins[k]] = flags[twins[k + 1]];
  }

  private numberTriangles(): void {
    for (let cell = 0; cell < this.plane; cell++) {
      const mirrored = this.alternating && (((cell % this.stride) + cell / this.stride) & 1) == 0;
      this.shape[2 * cell] = mirrored ? 2 : 0;
      this.shape[2 * cell + 1] = mirrored ? 1 : 3;
    }
    for (let shape = 0; shape < SHAPES; shape++) {
      for (let k = 0; k < 6; k++) {
        const node = this.node(shape & 1 ? 2 - NODE_X[k] : NODE_X[k], shape & 2 ? 2 - NODE_Y[k] : NODE_Y[k]);
        const at = shape * TRIANGLE_DOFS + k;
        this.offsets[at] = node;
        this.offsets[at + 6] = node + this.nodeCount;
        if (k < 3) this.offsets[at + 12] = node + this.pressureStart;
      }
    }
  }

  private numberUnknowns(): void {
    for (let dof = 0; dof < this.dofCount; dof++) this.unknown[dof] = dof < this.bodyStart ? dof : -1;
    const lastI = 2 * this.nx;
    const lastJ = 2 * this.ny;
    if (this.periodicX) {
      for (let j = 0; j <= lastJ; j++) this.join(this.node(lastI, j), this.node(0, this.periodicY ? j % lastJ : j));
    }
    if (this.periodicY) {
      for (let i = 0; i <= lastI - i32(this.periodicX); i++) this.join(this.node(i, lastJ), this.node(i, 0));
    }
    for (let side = 0; side < 4; side++) {
      const wall = this.walls[side];
      for (let k = 0; k < this.wallLength(side); k++) {
        const across = this.normalDof(side, k);
        const along = (across + this.nodeCount) % this.pressureStart;
        if (wall == Wall.Velocity || wall == Wall.Slip) this.onWalls.push(across);
        if (wall == Wall.Velocity || wall == Wall.Outflow) this.onWalls.push(along);
      }
    }
    for (let k = 0; k < this.onWalls.length; k++) this.unknown[this.onWalls[k]] = -1;
  }

  private join(node: i32, twin: i32): void {
    const fields = node < this.plane ? 3 : 2;
    for (let shift = 0; shift < fields * this.nodeCount; shift += this.nodeCount) {
      this.unknown[node + shift] = twin + shift;
      this.twins.push(node + shift);
      this.twins.push(twin + shift);
    }
  }
}
