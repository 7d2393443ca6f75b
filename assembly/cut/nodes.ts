import { Grid } from "../mesh/grid";
import { List } from "../support/list";
import { allocate, clearArray } from "../support/memory";
import { Boundary, Copy } from "./boundary";
import { Cubic, clamp } from "./cubic";
import { CutMesh } from "./cut-mesh";

export enum NodeKind {
  Standard,
  Virtual,
  Removed,
}

// Nodes are tested a hair from where they are, and inside the box, so that an edge along a mesh line has a side.
const FIRST_OFFSET = 1.0e-7;
const LAST_OFFSET = -1.6180339887e-7;

/** Which velocity nodes the solids cover, found by counting the boundary's crossings along each row of nodes. */
export class Nodes {
  /** A `NodeKind` for each node. */
  readonly kind: StaticArray<u8>;
  /** For a node that is not standard, the copy whose surface was last met on the way to it; −1 if none was. */
  private readonly cover: StaticArray<i32>;
  private readonly winding: StaticArray<i32>;
  private readonly found: List<f64> = new List<f64>(768);
  private readonly rows: Cubic = new Cubic();
  private readonly grid: Grid;
  private readonly boundary: Boundary;

  constructor(private readonly mesh: CutMesh) {
    const count = mesh.grid.nodeCount;
    this.grid = mesh.grid;
    this.boundary = mesh.boundary;
    this.kind = allocate<u8>(count).fill(u8(NodeKind.Removed));
    this.cover = allocate<i32>(count);
    this.winding = allocate<i32>(count);
  }

  @inline isStandard(node: i32): bool {
    return this.kind[node] == u8(NodeKind.Standard);
  }

  @inline isRemoved(node: i32): bool {
    return this.kind[node] == u8(NodeKind.Removed);
  }

  update(): void {
    this.countCrossings();
    this.sweepRows();
    this.keepNodesOfActiveTriangles();
  }

  /** Gives removed nodes, and virtual ones if asked, the velocity of their body, whose own is read from `motion`. */
  fillSolid(target: StaticArray<f64>, motion: StaticArray<f64>, virtualToo: bool): void {
    const grid = this.grid;
    const least = u8(virtualToo ? NodeKind.Virtual : NodeKind.Removed);
    for (let j = 0; j <= 2 * grid.ny; j++) {
      for (let i = 0; i <= 2 * grid.nx; i++) {
        const node = grid.node(i, j);
        if (this.kind[node] < least) continue;
        const copy = this.coveringCopy(node);
        if (!copy) continue;
        const own = grid.bodyStart + 3 * copy.body;
        target[node] = motion[own] - motion[own + 2] * (0.5 * f64(j) * grid.hy - copy.pivotY);
        target[node + grid.nodeCount] = motion[own + 1] + motion[own + 2] * (0.5 * f64(i) * grid.hx - copy.pivotX);
      }
    }
  }

  /** The copy whose solid holds the point (in cells), or null if it is in the fluid. */
  copyAt(x: f64, y: f64): Copy | null {
    const boundary = this.boundary;
    let winding = i32(boundary.container >= 0);
    let nearest = -Infinity;
    let copy = -1;
    for (let k = 0; k < boundary.segments.length; k++) {
      const segment = boundary.segments[k];
      this.found.length = 0;
      this.rows.combine(0.0, segment.x, 1.0, segment.y, -y - FIRST_OFFSET);
      this.rows.crossings(0, this.found);
      for (let m = 0; m < this.found.length; m += 3) {
        const crossing = segment.x.at(this.found[m]);
        if (crossing > x) continue;
        winding -= i32(this.found[m + 2]);
        if (crossing > nearest) copy = segment.copy;
        nearest = max(nearest, crossing);
      }
    }
    return winding > 0 ? this.copyOrContainer(copy) : null;
  }

  private coveringCopy(node: i32): Copy | null {
    return this.copyOrContainer(this.cover[node]);
  }

  private copyOrContainer(index: i32): Copy | null {
    const copies = this.boundary.copies;
    if (index >= 0) return copies[index];
    for (let k = 0; k < copies.length; k++) if (copies[k].body == this.boundary.container) return copies[k];
    return null;
  }

  private countCrossings(): void {
    const grid = this.grid;
    const found = this.found;
    const scaleX = f64(2 * grid.nx) / (f64(grid.nx) + LAST_OFFSET - FIRST_OFFSET);
    const scaleY = f64(2 * grid.ny) / (f64(grid.ny) + LAST_OFFSET - FIRST_OFFSET);
    clearArray(this.winding, grid.nodeCount);
    this.cover.fill(-1);
    for (let k = 0; k < this.boundary.segments.length; k++) {
      const segment = this.boundary.segments[k];
      found.length = 0;
      this.rows.combine(0.0, segment.x, scaleY, segment.y, -FIRST_OFFSET * scaleY);
      this.rows.crossings(2 * grid.ny, found);
      for (let m = 0; m < found.length; m += 3) {
        const column = i32(ceil(clamp((segment.x.at(found[m]) - FIRST_OFFSET) * scaleX, 0.0, f64(2 * grid.nx + 1))));
        if (column > 2 * grid.nx) continue;
        const node = grid.node(column, i32(found[m + 1]));
        this.winding[node] -= i32(found[m + 2]);
        if (found[m + 2] < 0.0) this.cover[node] = segment.copy;
      }
    }
  }

  private sweepRows(): void {
    const grid = this.grid;
    for (let j = 0; j <= 2 * grid.ny; j++) {
      let winding = i32(this.boundary.container >= 0);
      let copy = -1;
      for (let i = 0; i <= 2 * grid.nx; i++) {
        const node = grid.node(i, j);
        winding += this.winding[node];
        if (this.cover[node] >= 0) copy = this.cover[node];
        this.cover[node] = copy;
        this.kind[node] = u8(winding > 0 ? NodeKind.Removed : NodeKind.Standard);
      }
    }
  }

  /** A node on the surface can fall on either side, so the triangles have the last word on what is an unknown. */
  private keepNodesOfActiveTriangles(): void {
    const grid = this.grid;
    const mesh = this.mesh;
    const used = this.winding;
    clearArray(used, grid.nodeCount);
    for (let triangle = 0; triangle < mesh.kind.length; triangle++) {
      if (mesh.isActive(triangle)) for (let k = 0; k < 6; k++) used[grid.dof(triangle, k)] = 1;
    }
    grid.shareFlags(used);
    for (let node = 0; node < grid.nodeCount; node++) {
      if (!used[node]) this.kind[node] = u8(NodeKind.Removed);
      else if (this.isRemoved(node)) this.kind[node] = u8(NodeKind.Virtual);
    }
  }
}
