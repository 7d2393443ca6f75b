import { Grid, Wall } from "../mesh/grid";
import { List } from "../support/list";
import { allocate, reserve } from "../support/memory";
import { BATCH } from "./batch-kernel";
import { Box, Kind } from "./box";

/** Smaller leaves save operations but spend more than that on moving entries. */
const LEAF_CELLS = 4;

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
    this.linkKinds();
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
    const box = new Box(row * grid.stride + column, depth, path);
    const turned = path | (u32(1) << (32 - depth));
    if (width * height <= LEAF_CELLS) {
      for (let j = 0; j < height; j++)
        for (let i = 0; i < width; i++) this.leafOf[box.origin + j * grid.stride + i] = box;
    } else if (width > height) {
      const part = this.firstPart(width);
      box.first = this.divide(column, row, part, height, depth + 1, path);
      box.second = this.divide(column + part, row, width - part, height, depth + 1, turned);
    } else {
      const part = this.firstPart(height);
      box.first = this.divide(column, row, width, part, depth + 1, path);
      box.second = this.divide(column, row + part, width, height - part, depth + 1, turned);
    }
    box.kind = this.kindOf(column, row, width, height);
    if (box.kind.copies++ == 0) box.kind.sample = box;
    this.boxes.push(box);
    return box;
  }

  /** About half. On an alternating mesh it is even, so that every box starts with the same diagonal. */
  private firstPart(length: i32): i32 {
    return this.grid.alternating ? 2 * ((length + 2) >> 2) : length >> 1;
  }

  private kindOf(column: i32, row: i32, width: i32, height: i32): Kind {
    const grid = this.grid;
    const sides = i32(column == 0) | (i32(column + width == grid.nx) << 1);
    const ends = i32(row == 0) | (i32(row + height == grid.ny) << 1);
    const walls = sides | (ends << 2);
    const known = this.findKind(width, height, walls);
    if (known) return known;
    const kind = new Kind(width, height, walls);
    this.kinds.push(kind);
    return kind;
  }

  private findKind(width: i32, height: i32, walls: i32): Kind | null {
    for (let k = 0; k < this.kinds.length; k++) {
      const kind = this.kinds[k];
      if (kind.width == width && kind.height == height && kind.walls == walls) return kind;
    }
    return null;
  }

  private linkKinds(): void {
    for (let k = 0; k < this.kinds.length; k++) {
      const kind = this.kinds[k];
      const box = kind.sample;
      const first = box.first;
      const second = box.second;
      const inner: Kind | null = kind.walls == 0 ? null : this.findKind(kind.width, kind.height, 0);
      kind.inner = inner;
      kind.twin = this.findTwin(kind);
      kind.sample = kind.standIn(box.origin, box.depth);
      if (inner) {
        kind.sample.first = inner.standIn(box.origin, box.depth);
        inner.copies += kind.copies;
      } else if (first && second) {
        kind.sample.first = first.kind.standIn(first.origin, first.depth);
        kind.sample.second = second.kind.standIn(second.origin, second.depth);
      }
    }
    for (let k = 0; k < this.kinds.length; k++) this.kinds[k].users = new List<i32>(this.kinds[k].copies);
  }

  /** Of two twins, only the one with the higher walls is given the other. Kinds that solve in batches gain too little. */
  private findTwin(kind: Kind): Kind | null {
    const walls = this.grid.walls;
    const longer = max(kind.width, kind.height);
    const centred = kind.inner !== null || 2 * this.firstPart(longer) == longer;
    const sameDiagonals = !this.grid.alternating || ((kind.width + kind.height) & 1) == 0;
    if (!centred || !sameDiagonals || kind.copies >= BATCH) return null;
    let turned = 0;
    for (let side = 0; side < 4; side++) {
      if (!((kind.walls >> side) & 1)) continue;
      if (walls[side] != walls[side ^ 1] || walls[side] == Wall.Periodic) return null;
      turned |= 1 << (side ^ 1);
    }
    return turned < kind.walls ? this.findKind(kind.width, kind.height, turned) : null;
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
