import { Grid, TRIANGLE_DOFS } from "../mesh/grid";
import { Arena } from "../support/arena";
import { enterPhase } from "../support/host";
import { List } from "../support/list";
import { allocate, atLeast, clearArray } from "../support/memory";
import { Meter, Phase } from "../support/meter";
import { Block, packedEntries } from "./blocks";
import { Box, Kind } from "./box";
import { extendAdd } from "./extend-add-kernel";
import { factorFront, PivotFlaws } from "./factor-kernel";
import { Front, Halves } from "./front";
import { MeshMatrix } from "./mesh-matrix";
import { rowStart } from "./tiles";

/** The order within a front. With velocities before pressures, no pivoting is needed. */
enum Group {
  PivotPair,
  PivotVelocity,
  PivotPressure,
  BorderPair,
  BorderSingle,
  Count,
}

/** Benchmarks time the dense kernel on fronts of at least this many unknowns. */
const LARGE_FRONT = 256;

/** The two stages of one front: finding its unknowns, then summing and factoring it. */
export class FrontBuilder {
  readonly flaws: PivotFlaws = new PivotFlaws();
  private readonly grid: Grid;
  private readonly groups: StaticArray<List<i32>> = new StaticArray<List<i32>>(Group.Count);
  /** Each unknown's row in the front at hand; −1 while it is in none. */
  private readonly position: StaticArray<i32>;
  /** The front at hand, while it is summed and factored. The caller gives it storage. */
  readonly dense: Halves = new Halves();
  private expected: StaticArray<f64>;
  private place: StaticArray<i32>;
  private starts: StaticArray<i32>;
  private signs: StaticArray<f64>;

  constructor(
    private readonly matrix: MeshMatrix,
    /** Where each unknown is eliminated: in the present cut, and without bodies. */
    private readonly depth: StaticArray<u8>,
    private readonly pristineDepth: StaticArray<u8>,
    largestFront: i32,
  ) {
    this.grid = matrix.mesh.grid;
    this.position = allocate<i32>(matrix.mesh.grid.dofCount).fill(-1);
    this.expected = allocate<f64>(largestFront);
    this.place = allocate<i32>(largestFront);
    this.signs = allocate<f64>(largestFront);
    this.starts = allocate<i32>(largestFront);
    for (let g = 0; g < Group.Count; g++) this.groups[g] = new List<i32>(largestFront);
  }

  /** Symbolic stage. The box's children must have their fronts. */
  findUnknowns(box: Box, front: Front, storage: Arena): void {
    for (let g = 0; g < Group.Count; g++) this.groups[g].length = 0;
    this.collectChild(box.first, box);
    this.collectChild(box.second, box);
    for (let k = 0; k < triangleCount(box); k++) {
      const triangle = this.triangleOf(box, k);
      if (!box.pristine && !this.matrix.mesh.isActive(triangle)) continue;
      for (let m = 0; m < TRIANGLE_DOFS; m++) this.collect(this.grid.unknown[this.grid.dof(triangle, m)], box);
    }
    const dofs = this.matrix.blocks.dofs;
    let block: Block | null = box.blocks;
    while (block) {
      for (let m = 0; m < block.size; m++) this.collect(this.grid.unknown[dofs[block.dofs + m]], box);
      block = block.nextInBox;
    }

    const groups = this.groups;
    front.origin = box.origin;
    front.pivots =
      groups[Group.PivotPair].length + groups[Group.PivotVelocity].length + groups[Group.PivotPressure].length;
    front.paired = groups[Group.BorderPair].length;
    front.border = front.paired + groups[Group.BorderSingle].length;
    front.dofs = storage.take<i32>(front.pivots + front.border);
    for (let g = 0, k = 0; g < Group.Count; g++) {
      for (let m = 0; m < groups[g].length; m++) {
        front.dofs[k++] = groups[g][m];
        this.position[groups[g][m]] = -1;
      }
    }
  }

  /** Makes a kind's front from its twin's, which must have its storage. */
  turn(kind: Kind, twin: Front, storage: Arena): void {
    const front = kind.front;
    const grid = this.grid;
    const sum = kind.sample.origin + twin.origin + kind.height * grid.stride + kind.width;
    front.origin = kind.sample.origin;
    front.pivots = twin.pivots;
    front.paired = twin.paired;
    front.border = twin.border;
    front.factor = twin.factor;
    front.update = twin.update;
    front.dofs = storage.take<i32>(twin.dofs.length);
    for (let k = 0; k < twin.dofs.length; k++) front.dofs[k] = grid.turned(twin.dofs[k], sum);
  }

  /** Sums the box's triangles, blocks and children into `dense`. The children's updates are free after this. */
  assemble(box: Box, front: Front): void {
    this.expected = atLeast(this.expected, 4 * front.panels);
    clearArray(this.dense.lower, this.dense.lower.length);
    if (!this.dense.symmetric) clearArray(this.dense.upper, this.dense.upper.length);
    const shift = box.origin - front.origin;
    const padding = 4 * front.pivotPanels - front.pivots;
    for (let k = 0; k < front.dofs.length; k++)
      this.position[front.dofs[k] + shift] = k < front.pivots ? k : k + padding;
    for (let k = 0; k < front.pivots + padding; k++) {
      const diagonal = k >= front.pivots ? 1.0 : box.pristine ? 0.0 : this.matrix.diagonal(front.dofs[k] + shift);
      this.expected[k] = k < front.pivots ? this.matrix.expectedPivot(front.dofs[k] + shift) : 1.0;
      this.dense.lower[rowStart(k) + 4 * k] = diagonal;
    }
    this.addChild(box.first);
    this.addChild(box.second);
    for (let k = 0; k < triangleCount(box); k++) this.addTriangle(this.triangleOf(box, k), box.pristine);
    let block: Block | null = box.blocks;
    while (block) {
      this.addBlock(block);
      block = block.nextInBox;
    }
    for (let k = 0; k < front.dofs.length; k++) this.position[front.dofs[k] + shift] = -1;
  }

  /** Factors what `assemble` left in `dense`. The front must have its storage. */
  factor(front: Front): void {
    const k = f64(front.pivots);
    const b = f64(front.border);
    const flops = (this.dense.symmetric ? 1.0 : 2.0) * k * ((k * k) / 3.0 + k * b + b * b);
    const large = front.dofs.length >= LARGE_FRONT;
    if (large) enterPhase(Phase.LargeFronts);
    factorFront(front, this.dense, this.expected, this.flaws);
    if (large) enterPhase(Phase.Factor);
    if (large) Meter.largeFrontFlops += flops;
    Meter.work += flops + 12.0 * (k + b) * (k + b);
  }

  private triangleOf(leaf: Box, k: i32): i32 {
    const across = 2 * leaf.kind.width;
    return 2 * (leaf.origin + (k / across) * this.grid.stride) + (k % across);
  }

  private collectChild(child: Box | null, box: Box): void {
    if (!child) return;
    const front = child.front;
    const shift = child.origin - front.origin;
    for (let k = front.pivots; k < front.dofs.length; k++) this.collect(this.grid.unknown[front.dofs[k] + shift], box);
  }

  private collect(dof: i32, box: Box): void {
    if (dof < 0 || this.position[dof] >= 0) return;
    const grid = this.grid;
    const pivot = i32((box.pristine ? this.pristineDepth : this.depth)[dof]) >= box.depth;
    const x = dof < grid.nodeCount ? dof : dof - grid.nodeCount;
    const y = x + grid.nodeCount;
    if (dof < grid.pressureStart && grid.unknown[x] >= 0 && grid.unknown[y] >= 0) {
      this.enter(x, pivot ? Group.PivotPair : Group.BorderPair);
      this.enter(y, pivot ? Group.PivotPair : Group.BorderPair);
    } else if (pivot) {
      this.enter(dof, dof < grid.pressureStart ? Group.PivotVelocity : Group.PivotPressure);
    } else {
      this.enter(dof, Group.BorderSingle);
    }
  }

  @inline private enter(dof: i32, group: Group): void {
    this.position[dof] = 0;
    this.groups[group].push(dof);
  }

  private addChild(child: Box | null): void {
    if (!child) return;
    const front = child.front;
    const shift = child.origin - front.origin;
    this.place = atLeast(this.place, front.border);
    this.starts = atLeast(this.starts, front.border);
    for (let k = 0; k < front.border; k++) this.locate(k, this.grid.unknown[front.dofs[front.pivots + k] + shift]);
    // A slip or outflow wall prescribes one velocity of a pair, and the rest then go singly.
    let paired = 0;
    while (paired < front.paired && (this.place[paired] ^ this.place[paired + 1]) >= 0) paired += 2;
    this.signs = atLeast(this.signs, front.border);
    for (let k = paired; k < front.border; k++)
      this.signs[k] = front.turnedFrom && front.dofs[front.pivots + k] >= this.grid.pressureStart ? -1.0 : 1.0;
    const dense = this.dense;
    extendAdd(front.border, paired, front.update.lower, dense.lower, dense.upper, this.place, this.starts, this.signs);
    if (!dense.symmetric)
      extendAdd(
        front.border,
        paired,
        front.update.upper,
        dense.upper,
        dense.lower,
        this.place,
        this.starts,
        this.signs,
      );
  }

  private addTriangle(triangle: i32, pristine: bool): void {
    if (!pristine && !this.matrix.mesh.isActive(triangle)) return;
    for (let k = 0; k < TRIANGLE_DOFS; k++) this.locate(k, this.grid.unknown[this.grid.dof(triangle, k)]);
    const values = pristine ? this.matrix.wholeMatrix(triangle) : this.matrix.triangleMatrix(triangle);
    if (this.dense.symmetric) {
      for (let i = 0; i < TRIANGLE_DOFS; i++) this.addRow(this.dense.lower, i, values, i * TRIANGLE_DOFS, 1.0);
    } else {
      this.addUnsymmetric(values);
    }
  }

  private addBlock(block: Block): void {
    const blocks = this.matrix.blocks;
    const dense = this.dense;
    for (let i = 0; i < block.size; i++) {
      const start = block.values + packedEntries(i);
      this.locate(i, this.grid.unknown[blocks.dofs[block.dofs + i]]);
      this.addRow(dense.lower, i, blocks.values.data, start, block.scale);
      if (!dense.symmetric) this.addRow(dense.upper, i, blocks.values.data, start, block.scale);
    }
  }

  @inline private locate(k: i32, dof: i32): void {
    const row = dof < 0 ? -1 : this.position[dof];
    this.place[k] = row;
    this.starts[k] = rowStart(row);
  }

  /** Row `i` of a small symmetric matrix, up to its diagonal. */
  @inline private addRow(half: StaticArray<f64>, i: i32, values: StaticArray<f64>, start: i32, scale: f64): void {
    const place = this.place;
    const starts = this.starts;
    const row = place[i];
    const along = starts[i];
    if (row < 0) return;
    for (let j = 0; j < i; j++) {
      const column = place[j];
      if (column < 0) continue;
      const at = select<i32>(along + 4 * column, starts[j] + 4 * row, column < row);
      // Between periodic walls, two of its degrees of freedom can be one unknown.
      half[at] += (column == row ? 2.0 * scale : scale) * values[start + j];
    }
    half[along + 4 * row] += scale * values[start + i];
  }

  private addUnsymmetric(values: StaticArray<f64>): void {
    const lower = this.dense.lower;
    const upper = this.dense.upper;
    const place = this.place;
    for (let i = 0; i < TRIANGLE_DOFS; i++) {
      const row = place[i];
      if (row < 0) continue;
      for (let j = 0; j < TRIANGLE_DOFS; j++) {
        // As unsigned numbers, prescribed columns lie beyond every row.
        if (u32(place[j]) > u32(row)) continue;
        const at = this.starts[i] + 4 * place[j];
        lower[at] += values[i * TRIANGLE_DOFS + j];
        upper[at] += values[j * TRIANGLE_DOFS + i];
      }
    }
  }
}

function triangleCount(box: Box): i32 {
  return box.first ? 0 : 2 * box.kind.width * box.kind.height;
}
