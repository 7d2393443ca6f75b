import { Grid, TRIANGLE_DOFS } from "../mesh/grid";
import { Arena } from "../support/arena";
import { enterPhase } from "../support/host";
import { List } from "../support/list";
import { allocate, atLeast, clearArray } from "../support/memory";
import { Meter, Phase } from "../support/meter";
import { Block } from "./blocks";
import { Box } from "./box";
import { extendAdd } from "./extend-add-kernel";
import { factorFront, PivotFlaws } from "./factor-kernel";
import { Front, Halves } from "./front";
import { MeshMatrix } from "./mesh-matrix";
import { rowStart, triangleEntries } from "./tiles";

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

/** The two stages of one front: finding its unknowns, then summing and factoring it. Owns the scratch for both. */
export class FrontBuilder {
  readonly flaws: PivotFlaws = new PivotFlaws();
  private readonly grid: Grid;
  private readonly groups: StaticArray<List<i32>> = new StaticArray<List<i32>>(Group.Count);
  /** Each unknown's row in the front at hand; −1 while it is in none. */
  private readonly position: StaticArray<i32>;
  private readonly dense: Halves = new Halves();
  private scratch: StaticArray<f64>;
  private mirrorScratch: StaticArray<f64> = new StaticArray<f64>(0);
  private expected: StaticArray<f64>;
  private place: StaticArray<i32>;
  private starts: StaticArray<i32>;

  constructor(
    private readonly matrix: MeshMatrix,
    /** Where each unknown is eliminated: in the present cut, and without bodies. */
    private readonly depth: StaticArray<u8>,
    private readonly pristineDepth: StaticArray<u8>,
    largestFront: i32,
  ) {
    this.grid = matrix.mesh.grid;
    this.position = allocate<i32>(matrix.mesh.grid.dofCount).fill(-1);
    this.scratch = allocate<f64>(triangleEntries(largestFront >> 2));
    this.expected = allocate<f64>(largestFront);
    this.place = allocate<i32>(largestFront);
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

  /** Sums the box's triangles, blocks and children into the scratch. The children's updates are free after this. */
  assemble(box: Box, front: Front, symmetric: bool): void {
    this.prepareScratch(front, symmetric);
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

  /** Factors what `assemble` left in the scratch. The front must have its storage. */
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

  private prepareScratch(front: Front, symmetric: bool): void {
    const entries = triangleEntries(front.panels);
    this.expected = atLeast(this.expected, 4 * front.panels);
    this.scratch = atLeast(this.scratch, entries);
    clearArray(this.scratch, entries);
    if (!symmetric) {
      this.mirrorScratch = atLeast(this.mirrorScratch, this.scratch.length);
      clearArray(this.mirrorScratch, entries);
    }
    this.dense.lower = this.scratch;
    this.dense.upper = symmetric ? this.scratch : this.mirrorScratch;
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
    const dense = this.dense;
    extendAdd(front.border, paired, front.update.lower, dense.lower, dense.upper, this.place, this.starts);
    if (!dense.symmetric)
      extendAdd(front.border, paired, front.update.upper, dense.upper, dense.lower, this.place, this.starts);
  }

  private addTriangle(triangle: i32, pristine: bool): void {
    if (!pristine && !this.matrix.mesh.isActive(triangle)) return;
    for (let k = 0; k < TRIANGLE_DOFS; k++) this.locate(k, this.grid.unknown[this.grid.dof(triangle, k)]);
    this.addDense(
      pristine ? this.matrix.wholeMatrix(triangle) : this.matrix.triangleMatrix(triangle),
      0,
      TRIANGLE_DOFS,
      1.0,
    );
  }

  private addBlock(block: Block): void {
    const blocks = this.matrix.blocks;
    for (let k = 0; k < block.size; k++) this.locate(k, this.grid.unknown[blocks.dofs[block.dofs + k]]);
    this.addDense(blocks.values.data, block.values, block.size, block.scale);
  }

  @inline private locate(k: i32, dof: i32): void {
    const row = dof < 0 ? -1 : this.position[dof];
    this.place[k] = row;
    this.starts[k] = rowStart(row);
  }

  private addDense(values: StaticArray<f64>, start: i32, size: i32, scale: f64): void {
    const lower = this.dense.lower;
    const upper = this.dense.upper;
    const place = this.place;
    const starts = this.starts;
    const symmetric = this.dense.symmetric;
    for (let i = 0; i < size; i++) {
      const row = place[i];
      if (row < 0) continue;
      for (let j = 0; j < size; j++) {
        // As unsigned numbers, prescribed columns lie beyond every row.
        if (u32(place[j]) > u32(row)) continue;
        const at = starts[i] + 4 * place[j];
        lower[at] += scale * values[start + i * size + j];
        if (!symmetric) upper[at] += scale * values[start + j * size + i];
      }
    }
  }
}

function triangleCount(box: Box): i32 {
  return box.first ? 0 : 2 * box.kind.width * box.kind.height;
}
