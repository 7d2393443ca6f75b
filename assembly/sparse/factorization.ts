import { Arena } from "../support/arena";
import { List, Pool } from "../support/list";
import { Box, Kind } from "./box";
import { Dissection } from "./dissection";
import { Front, Halves } from "./front";
import { FrontBuilder } from "./front-builder";
import { MeshMatrix } from "./mesh-matrix";
import { Placement } from "./placement";
import { StoragePlan } from "./storage-plan";
import { factorEntries, tilesFor, triangleEntries } from "./tiles";

const BLOCK_BYTES: f64 = 1048576.0;

/**
 * Multifrontal L·D·Rᵀ on the nested dissection, without pivoting. A box gets its front in one of three ways:
 * shared with all boxes of its kind if no body touches it, kept from step to step if only stationary bodies do,
 * and made anew otherwise. The result depends on the matrix alone, never on what was factored before.
 */
export class Factorization {
  readonly tree: Dissection;
  readonly builder: FrontBuilder;
  /** The fronts that are not shared, children first. */
  readonly own: List<Front>;
  /** Above the root: the front of the bodies' unknowns. */
  readonly top: Box = new Box(0, 0, 0);
  private readonly placement: Placement;
  private readonly fresh: Pool<Front>;
  private readonly lasting: Arena = new Arena(BLOCK_BYTES);
  private readonly passing: Arena = new Arena(BLOCK_BYTES);
  private readonly stack: Arena;
  private epoch: i32 = 1;
  private symmetric: bool = true;
  private reuse: bool = true;

  constructor(
    private readonly matrix: MeshMatrix,
    readonly plan: StoragePlan,
    private readonly bodiesMove: bool,
  ) {
    const tree = new Dissection(matrix.mesh.grid);
    const placement = new Placement(tree, matrix.mesh);
    const fronts = min(tree.boxes.length, matrix.mesh.capacity) + 1;
    this.tree = tree;
    this.placement = placement;
    this.builder = new FrontBuilder(matrix, placement.depth, tree.depth, plan.largestFront);
    this.own = new List<Front>(tree.boxes.length + 1);
    this.fresh = new Pool<Front>(fronts);
    this.stack = new Arena(plan.stack);
    this.stack.provide(plan.stack);
    this.top.first = tree.root;
    if (bodiesMove) {
      this.lasting.provide(plan.lasting);
      this.passing.provide(plan.passing);
    }
  }

  /** Call when the triangles' matrices change for a reason other than the cut. */
  invalidate(): void {
    this.epoch++;
  }

  /** With `reuse`, whole triangles must be alike, and `symmetric` the same as in every other call with it. */
  factor(symmetric: bool, reuse: bool): void {
    this.symmetric = symmetric;
    this.reuse = reuse;
    this.placement.update(this.matrix.blocks);
    this.top.blocks = this.placement.bodyBlocks;
    for (let k = 0; k < this.tree.kinds.length; k++) this.tree.kinds[k].users.length = 0;
    this.own.length = 0;
    this.fresh.clear();
    this.passing.clear();
    this.stack.clear();
    this.visit(this.top);
  }

  private visit(box: Box): void {
    const reusable = this.reuse && box.depth > 1;
    if (reusable && !box.touched) {
      this.share(box.kind, box.origin);
      box.front = box.kind.front;
      return;
    }
    const mark = this.stack.mark();
    const first = box.first;
    const second = box.second;
    if (first) this.visit(first);
    if (second) this.visit(second);
    if (reusable && this.bodiesMove && !box.moving) {
      if (!box.kept) box.kept = new Front();
      this.useLasting(box, changetype<Front>(box.kept));
    } else {
      this.makeFresh(box, mark);
    }
    if (box.front.pivots > 0 && box !== this.top) this.own.push(box.front);
  }

  /** Enters the box at `origin`, and those within it, as users of their kinds' fronts. */
  private share(kind: Kind, origin: i32): void {
    const sample = kind.sample;
    const first = sample.first;
    const second = sample.second;
    if (first) this.share(first.kind, origin);
    if (second) this.share(second.kind, origin + second.origin - sample.origin);
    this.useLasting(sample, kind.front);
    kind.users.push(origin);
  }

  private useLasting(box: Box, front: Front): void {
    box.front = front;
    if (front.epoch == this.epoch) return;
    if (front.epoch == 0) {
      this.builder.findUnknowns(box, front, this.lasting);
      this.provide(front.factor, factorEntries(front.panels, front.pivotPanels), this.lasting);
      this.provide(front.update, triangleEntries(tilesFor(front.border)), this.lasting);
    }
    this.builder.assemble(box, front, this.symmetric);
    this.builder.factor(front);
    front.epoch = this.epoch;
  }

  private makeFresh(box: Box, mark: i64): void {
    const front = this.fresh.next();
    box.front = front;
    this.builder.findUnknowns(box, front, this.passing);
    this.builder.assemble(box, front, this.symmetric);
    this.stack.release(mark);
    this.provide(front.factor, factorEntries(front.panels, front.pivotPanels), this.passing);
    this.provide(front.update, triangleEntries(tilesFor(front.border)), this.stack);
    this.builder.factor(front);
  }

  private provide(halves: Halves, entries: i32, storage: Arena): void {
    halves.lower = storage.take<f64>(entries);
    halves.upper = this.symmetric ? halves.lower : storage.take<f64>(entries);
  }
}
