import { Grid } from "../mesh/grid";
import { List } from "../support/list";
import { allocate, reserve } from "../support/memory";
import { Block } from "./blocks";
import { Front } from "./front";

/** Smaller leaves save operations but spend more than that on moving entries. */
const LEAF_CELLS = 6;

/** Boxes of one size that touch the same walls. Where no body is near, they have the same front. */
export class Kind {
  readonly front: Front = new Front();
  copies: i32 = 0;
  /** The first cells of the boxes that use the front in the present factorisation. */
  users: List<i32> = changetype<List<i32>>(0);

  constructor(
    readonly width: i32,
    readonly height: i32,
    /** A bit for each `Side`, and a fifth for which way the diagonals start on an alternating mesh. */
    readonly walls: i32,
    /** The front's size away from bodies, to within a few unknowns. */
    readonly pivots: i32,
    readonly border: i32,
  ) {}
}

/** A rectangle of cells: a node of the elimination tree. */
export class Box {
  first: Box | null = null;
  second: Box | null = null;
  kind: Kind = changetype<Kind>(0);
  /** Whether a body changes its front, and whether a moving one may. */
  touched: bool = false;
  moving: bool = false;
  blocks: Block | null = null;
  /** The front that it has in the present factorisation. */
  front: Front = changetype<Front>(0);
  /** Its front among the stationary bodies alone, kept while other bodies move. */
  kept: Front | null = null;

  constructor(
    readonly column: i32,
    readonly row: i32,
    readonly origin: i32,
    /** 1 for the whole mesh. Depth 0 is for the bodies' own unknowns. */
    readonly depth: i32,
    /** The turns from the root, from the highest bit down. */
    readonly path: u32,
  ) {}
}

/** Nested dissection of the mesh. An unknown is eliminated in the smallest box that holds all the cells around it. */
export class Dissection {
  readonly root: Box;
  /** Children come before their parents. */
  readonly boxes: List<Box>;
  readonly kinds: Array<Kind> = [];
  readonly leafOf: StaticArray<Box>;
  /** For each degree of freedom, the depth of the box that eliminates it when no block reaches across a separator. */
  readonly depth: StaticArray<u8>;

  constructor(readonly grid: Grid) {
    this.boxes = new List<Box>(grid.nx * grid.ny);
    this.leafOf = allocate<Box>(grid.plane);
    this.depth = allocate<u8>(grid.dofCount);
    this.root = changetype<Box>(0);
    this.root = this.divide(0, 0, grid.nx, grid.ny, 1, 0);
    for (let k = 0; k < this.kinds.length; k++) this.kinds[k].users = new List<i32>(this.kinds[k].copies);
    this.findDepths();
  }

  /** The depth of the smallest box that holds two leaves. */
  @inline static commonDepth(a: Box, b: Box): i32 {
    return min(a.depth, 1 + i32(clz(a.path ^ b.path)));
  }

  /** The leaf of a cell that may lie one beyond a wall: across it if it is periodic, and this side of it if not. */
  leafNear(i: i32, j: i32): Box {
    const grid = this.grid;
    return this.leafOf[within(j, grid.ny, grid.periodicY) * grid.stride + within(i, grid.nx, grid.periodicX)];
  }

  private divide(column: i32, row: i32, width: i32, height: i32, depth: i32, path: u32): Box {
    const grid = this.grid;
    if ((this.boxes.length & 255) == 0) reserve(0.0);
    const box = new Box(column, row, row * grid.stride + column, depth, path);
    const turned = path | (u32(1) << (32 - depth));
    if (width * height <= LEAF_CELLS) {
      for (let j = 0; j < height; j++)
        for (let i = 0; i < width; i++) this.leafOf[box.origin + j * grid.stride + i] = box;
    } else if (width > height) {
      const part = splitPoint(width);
      box.first = this.divide(column, row, part, height, depth + 1, path);
      box.second = this.divide(column + part, row, width - part, height, depth + 1, turned);
    } else {
      const part = splitPoint(height);
      box.first = this.divide(column, row, width, part, depth + 1, path);
      box.second = this.divide(column, row + part, width, height - part, depth + 1, turned);
    }
    box.kind = this.kindOf(column, row, width, height);
    box.kind.copies++;
    this.boxes.push(box);
    return box;
  }

  private kindOf(column: i32, row: i32, width: i32, height: i32): Kind {
    const grid = this.grid;
    const sides = i32(column == 0) | (i32(column + width == grid.nx) << 1);
    const ends = i32(row == 0) | (i32(row + height == grid.ny) << 1);
    const walls = sides | (ends << 2) | (((column + row) & i32(grid.alternating)) << 4);
    for (let k = 0; k < this.kinds.length; k++) {
      const kind = this.kinds[k];
      if (kind.width == width && kind.height == height && kind.walls == walls) return kind;
    }
    const border = 5 * (height * openSides(sides, grid.periodicX) + width * openSides(ends, grid.periodicY));
    const seams = i32(sides == 3 && grid.periodicX) * height + i32(ends == 3 && grid.periodicY) * width;
    const pivots = 5 * seams + (width * height <= LEAF_CELLS ? 6 * width * height : 5 * min(width, height));
    const kind = new Kind(width, height, walls, pivots, border);
    this.kinds.push(kind);
    return kind;
  }

  private findDepths(): void {
    const grid = this.grid;
    for (let j = 0; j <= grid.ny; j++) {
      for (let i = 0; i <= grid.nx; i++) {
        const cell = j * grid.stride + i;
        const own = this.leafNear(i, j);
        this.setDepth(cell, Dissection.commonDepth(own, this.leafNear(i - 1, j - 1)));
        this.setDepth(cell + grid.plane, Dissection.commonDepth(own, this.leafNear(i, j - 1)));
        this.setDepth(cell + 2 * grid.plane, Dissection.commonDepth(own, this.leafNear(i - 1, j)));
        this.setDepth(cell + 3 * grid.plane, own.depth);
        this.depth[cell + grid.pressureStart] = this.depth[cell];
      }
    }
  }

  @inline private setDepth(node: i32, depth: i32): void {
    this.depth[node] = u8(depth);
    this.depth[node + this.grid.nodeCount] = u8(depth);
  }
}

function within(index: i32, count: i32, periodic: bool): i32 {
  if (index < 0) return periodic ? count - 1 : 0;
  if (index >= count) return periodic ? 0 : count - 1;
  return index;
}

/** How many of two opposite sides lead to other boxes, given a bit for each that is on a wall. */
function openSides(onWalls: i32, periodic: bool): i32 {
  return periodic && onWalls != 3 ? 2 : 2 - popcnt(onWalls);
}

function splitPoint(cells: i32): i32 {
  return cells >> 1;
}
