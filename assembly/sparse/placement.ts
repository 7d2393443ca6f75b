import { CutMesh } from "../cut/cut-mesh";
import { allocate, copyArray } from "../support/memory";
import { Block, Blocks } from "./blocks";
import { Box } from "./box";
import { Dissection } from "./dissection";

/** A ghost penalty can change the elimination of nodes up to this many cells from a cut one. */
const REACH = 3;

/** Places a cut in the tree: which boxes it touches, where each block goes, and where each unknown is eliminated. */
export class Placement {
  /** As in `Dissection`, but lifted where a block couples an unknown to a cell across a separator. */
  readonly depth: StaticArray<u8>;
  /** The blocks that join only bodies. */
  bodyBlocks: Block | null = null;

  constructor(
    readonly tree: Dissection,
    private readonly mesh: CutMesh,
  ) {
    this.depth = allocate<u8>(tree.grid.dofCount);
  }

  update(blocks: Blocks): void {
    const boxes = this.tree.boxes;
    for (let k = 0; k < boxes.length; k++) {
      boxes[k].touched = false;
      boxes[k].moving = false;
      boxes[k].blocks = null;
    }
    this.markSolids();
    this.placeBlocks(blocks);
    this.markMoving();
    for (let k = 0; k < boxes.length; k++) {
      const box = boxes[k];
      const first = box.first;
      const second = box.second;
      if (!first || !second) continue;
      box.touched = first.touched || second.touched;
      box.moving = first.moving || second.moving;
    }
  }

  private markSolids(): void {
    const grid = this.tree.grid;
    for (let j = 0; j < grid.ny; j++) {
      for (let cell = j * grid.stride; cell < j * grid.stride + grid.nx; cell++) {
        if (!this.mesh.isWholeCell(cell)) this.tree.leafOf[cell].touched = true;
      }
    }
  }

  private placeBlocks(blocks: Blocks): void {
    const grid = this.tree.grid;
    copyArray(this.depth, this.tree.depth, grid.dofCount);
    this.bodyBlocks = null;
    for (let k = 0; k < blocks.all.length; k++) {
      const block = blocks.all[k];
      if (block.cell < 0) {
        block.nextInBox = this.bodyBlocks;
        this.bodyBlocks = block;
        continue;
      }
      const leaf = this.tree.leafOf[block.cell];
      leaf.touched = true;
      block.nextInBox = leaf.blocks;
      leaf.blocks = block;
      for (let m = 0; m < block.size; m++) {
        const dof = grid.unknown[blocks.dofs[block.dofs + m]];
        if (dof >= 0 && dof < grid.bodyStart) this.lift(dof, leaf);
      }
    }
  }

  /** Delays an unknown until `leaf` has joined it. The boxes around it then keep it on their borders. */
  private lift(dof: i32, leaf: Box): void {
    const tree = this.tree;
    const cell = dof % tree.grid.plane;
    const j = cell / tree.grid.stride;
    const i = cell - j * tree.grid.stride;
    const own = tree.leafNear(i, j);
    const depth = Dissection.commonDepth(leaf, own);
    if (depth >= i32(this.depth[dof])) return;
    this.depth[dof] = u8(depth);
    const place = (dof / tree.grid.plane) & 3;
    const left = i - 1 + (place & 1);
    const below = j - 1 + (place >> 1);
    own.touched = true;
    tree.leafNear(left, j).touched = true;
    tree.leafNear(i, below).touched = true;
    tree.leafNear(left, below).touched = true;
  }

  private markMoving(): void {
    const grid = this.tree.grid;
    const boundary = this.mesh.boundary;
    for (let k = 0; k < boundary.copies.length; k++) {
      const copy = boundary.copies[k];
      const body = boundary.bodies[copy.body];
      if (body.stationary) continue;
      const radius = body.container ? Infinity : body.radius;
      const left = i32(max(0.0, (copy.pivotX - radius) / grid.hx)) - REACH;
      const right = i32(min(f64(grid.nx), (copy.pivotX + radius) / grid.hx)) + REACH;
      const bottom = i32(max(0.0, (copy.pivotY - radius) / grid.hy)) - REACH;
      const top = i32(min(f64(grid.ny), (copy.pivotY + radius) / grid.hy)) + REACH;
      for (let j = bottom; j <= top; j++) {
        for (let i = left; i <= right; i++) {
          const cell = grid.cell(i, j);
          if (cell >= 0) this.tree.leafOf[cell].moving = this.tree.leafOf[cell].touched;
        }
      }
    }
  }
}
