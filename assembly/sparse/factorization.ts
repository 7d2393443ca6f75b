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

/** The boxes whose fronts are made for them alone, and anew. Each also takes in those before it. */
export enum Anew {
  Moving,
  Touched,
  All,
}

/**
 * Multifrontal L·D·Rᵀ on the nested dissection, without pivoting. A box gets its front in one of three ways:
 * shared with all boxes of its kind if no body touches it, kept from step to step if only stationary bodies do,
 * and made anew otherwise. The result depends on the matrix alone, never on what was factored before.
 *
 * If no body moves, one factorisation serves many solves and nothing outlasts it. Each update is then released as
 * soon as its last parent has it.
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
  private readonly lasting: Arena = new Arena();
  private readonly passing: Arena = new Arena();
  private epoch: i32 = 1;
  private anew: Anew = Anew.Moving;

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
    this.top.first = tree.root;
    this.lasting.provide(plan.lasting);
    this.passing.provide(plan.passing);
  }

  /** Call when the triangles' matrices change for a reason other than the cut. */
  invalidate(): void {
    this.epoch++;
  }

  /** The matrix may differ from its usual self only in the boxes that are made anew. */
  factor(anew: Anew): void {
    const kinds = this.tree.kinds;
    this.anew = anew;
    if (!this.bodiesMove) this.invalidate();
    this.placement.update(this.matrix.blocks);
    this.top.blocks = this.placement.bodyBlocks;
    this.own.length = 0;
    this.fresh.clear();
    this.passing.clear();
    for (let k = 0; k < kinds.length; k++) this.prepareKind(kinds[k]);
    this.findUsers(this.top);
    for (let k = 0; k < kinds.length; k++) if (kinds[k].users.length > 0) this.requireKind(kinds[k]);
    // Shared fronts go first, so that the others can have the room of their updates.
    for (let k = 0; k < kinds.length; k++) if (kinds[k].users.length > 0) this.factorShared(kinds[k]);
    this.factorOwn(this.top);
  }

  private isShared(box: Box): bool {
    return this.anew != Anew.All && box.depth > 1 && !box.touched;
  }

  private prepareKind(kind: Kind): void {
    const twin = kind.twin;
    kind.users.length = 0;
    kind.required = false;
    kind.front.readers = 0;
    // A stream has a direction, so only a symmetric matrix is the same when turned.
    if (twin && this.matrix.isSymmetric(true)) kind.front.turnedFrom = twin.front;
  }

  /** Counts the kind, once, among the readers of the updates that its front is summed from. */
  private requireKind(kind: Kind): void {
    if (kind.required) return;
    kind.required = true;
    if (kind.front.turnedFrom) {
      this.requireKind(changetype<Kind>(kind.twin));
    } else {
      this.requireUpdate(kind.sample.first);
      this.requireUpdate(kind.sample.second);
    }
  }

  private requireUpdate(child: Box | null): void {
    if (!child) return;
    child.front.owner.readers++;
    this.requireKind(child.kind);
  }

  private findUsers(box: Box | null): void {
    if (!box) return;
    if (this.isShared(box)) {
      box.front = box.kind.front;
      box.front.owner.readers++;
      box.kind.addUser(box.origin);
    } else {
      this.findUsers(box.first);
      this.findUsers(box.second);
    }
  }

  private factorShared(kind: Kind): void {
    const front = kind.front;
    if (front.epoch == this.epoch) return;
    if (front.turnedFrom) {
      this.factorShared(changetype<Kind>(kind.twin));
      if (!front.lasts) this.builder.turn(kind, front.owner, this.bodiesMove ? this.lasting : this.passing);
      front.lasts = this.bodiesMove;
      front.epoch = this.epoch;
      return;
    }
    const first = kind.sample.first;
    const second = kind.sample.second;
    if (first) this.factorShared(first.kind);
    if (second) this.factorShared(second.kind);
    this.factorBox(kind.sample, this.bodiesMove);
  }

  private factorOwn(box: Box | null): void {
    if (!box || this.isShared(box)) return;
    this.factorOwn(box.first);
    this.factorOwn(box.second);
    const keeps = this.bodiesMove && this.anew == Anew.Moving && box.depth > 1 && !box.moving;
    if (keeps && !box.kept) box.kept = new Front();
    box.front = keeps ? changetype<Front>(box.kept) : this.fresh.next();
    box.front.readers = 1;
    if (!keeps || box.front.epoch != this.epoch) this.factorBox(box, keeps);
    if (box.front.pivots > 0 && box !== this.top) this.own.push(box.front);
  }

  /** A front that lasts gets its unknowns and its storage only once. */
  private factorBox(box: Box, lasts: bool): void {
    const front = box.front;
    const storage = lasts ? this.lasting : this.passing;
    const symmetric = this.matrix.isSymmetric(box.pristine);
    const needsStorage = !front.lasts;
    if (needsStorage) this.builder.findUnknowns(box, front, storage);
    provide(this.builder.dense, triangleEntries(front.panels), symmetric, this.passing);
    this.builder.assemble(box, front);
    this.releaseUpdate(box.first);
    this.releaseUpdate(box.second);
    if (needsStorage) {
      provide(front.factor, factorEntries(front.panels, front.pivotPanels), symmetric, storage);
      provide(front.update, triangleEntries(tilesFor(front.border)), symmetric, storage);
    }
    this.builder.factor(front);
    this.release(this.builder.dense);
    front.lasts = lasts;
    front.epoch = this.epoch;
  }

  private releaseUpdate(child: Box | null): void {
    if (child && !child.front.lasts && --child.front.owner.readers == 0) this.release(child.front.update);
  }

  private release(halves: Halves): void {
    this.passing.release(halves.lower);
    if (!halves.symmetric) this.passing.release(halves.upper);
  }
}

function provide(halves: Halves, entries: i32, symmetric: bool, storage: Arena): void {
  halves.lower = storage.take<f64>(entries);
  halves.upper = symmetric ? halves.lower : storage.take<f64>(entries);
}
