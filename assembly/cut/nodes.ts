import { NODE_R, NODE_S } from "../mesh/shape";
import { Space } from "../mesh/space";
import { allocate } from "../support/memory";
import { CutMesh } from "./cut-mesh";

export enum NodeKind {
  Standard,
  Virtual,
  Removed,
}

/** A node is tested this share of the way into its triangle, so that a surface along a mesh line has a side. */
const INSET = 1e-6;

/** Which velocity nodes the solids cover, and which of those stay unknowns. */
export class Nodes {
  /** A `NodeKind` for each node. */
  readonly kind: StaticArray<u8>;
  /** For a node that is not standard, the copy that covers it. */
  private readonly cover: StaticArray<i32>;
  private readonly space: Space;

  constructor(private readonly mesh: CutMesh) {
    const count = mesh.space.nodeCount;
    this.space = mesh.space;
    this.kind = allocate<u8>(count).fill(u8(NodeKind.Removed));
    this.cover = allocate<i32>(count);
  }

  @inline isStandard(node: i32): bool {
    return this.kind[node] == u8(NodeKind.Standard);
  }

  @inline isRemoved(node: i32): bool {
    return this.kind[node] == u8(NodeKind.Removed);
  }

  update(): void {
    const mesh = this.mesh;
    const space = this.space;
    this.kind.fill(u8(NodeKind.Removed));
    for (let triangle = 0; triangle < space.count; triangle++) {
      if (mesh.isFluid(triangle))
        for (let k = 0; k < 6; k++) this.kind[space.node(triangle, k)] = u8(NodeKind.Standard);
      else if (!mesh.isCut(triangle))
        for (let k = 0; k < 6; k++) this.cover[space.node(triangle, k)] = mesh.index[triangle];
    }
    for (let k = 0; k < space.doubles.length; k += 2) this.kind[space.doubles[k]] = u8(NodeKind.Virtual);
    for (let k = 0; k < mesh.cut.length; k++) this.testNodes(mesh.cut[k]);
    // A node on a periodic wall is an unknown if it is one on either side.
    const twins = space.twinNodes;
    for (let k = 0; k < twins.length; k++) this.keepIfUsed(space.owner[twins[k]], twins[k]);
    for (let k = 0; k < twins.length; k++) this.keepIfUsed(twins[k], space.owner[twins[k]]);
  }

  /** Gives removed nodes, and virtual ones if asked, the velocity of their body, whose own is read from `motion`. */
  fillSolid(target: StaticArray<f64>, motion: StaticArray<f64>, virtualToo: bool): void {
    const space = this.space;
    const least = u8(virtualToo ? NodeKind.Virtual : NodeKind.Removed);
    for (let node = 0; node < space.points.count; node++) {
      if (this.kind[node] < least || space.isSpare(node)) continue;
      const copy = this.mesh.boundary.copies[this.cover[node]];
      const own = space.bodyStart + 3 * copy.body;
      const armX = space.points.x[node] * space.grid.hx - copy.pivotX;
      const armY = space.points.y[node] * space.grid.hy - copy.pivotY;
      const velocity = this.mesh.boundary.bodies[copy.body].velocityAt(motion, own, armX, armY);
      target[node] = f64x2.extract_lane(velocity, 0);
      target[node + space.nodeCount] = f64x2.extract_lane(velocity, 1);
    }
  }

  private testNodes(triangle: i32): void {
    const space = this.space;
    for (let k = 0; k < 6; k++) {
      const node = space.node(triangle, k);
      if (!this.isRemoved(node)) continue;
      const r = NODE_R[k] + INSET * (0.3183 - NODE_R[k]);
      const s = NODE_S[k] + INSET * (0.2718 - NODE_S[k]);
      const copy = this.mesh.solids.copyAt(space.xAt(triangle, r, s), space.yAt(triangle, r, s));
      this.kind[node] = u8(copy < 0 ? NodeKind.Standard : NodeKind.Virtual);
      this.cover[node] = copy;
    }
  }

  private keepIfUsed(node: i32, twin: i32): void {
    if (this.isRemoved(node) && !this.isRemoved(twin)) this.kind[node] = u8(NodeKind.Virtual);
  }
}
