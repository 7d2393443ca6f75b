import { List } from "../support/list";
import { Block } from "./blocks";
import { Front } from "./front";

/** A rectangle of cells: a node of the elimination tree. */
export class Box {
  first: Box | null = null;
  second: Box | null = null;
  kind: Kind = changetype<Kind>(0);
  /** Whether it stands for its kind, and so sees no body. */
  pristine: bool = false;
  /** Whether a body changes its front, and whether a moving one may. */
  touched: bool = false;
  moving: bool = false;
  blocks: Block | null = null;
  /** The front that it has in the present factorisation. */
  front: Front = changetype<Front>(0);
  /** Its front among the stationary bodies alone, kept while other bodies move. */
  kept: Front | null = null;

  constructor(
    /** Its first cell. */
    readonly origin: i32,
    /** 1 for the whole mesh. Depth 0 is for the bodies' own unknowns. */
    readonly depth: i32,
    /** The turns from the root, from the highest bit down. */
    readonly path: u32,
  ) {}
}

/**
 * Boxes of one size that touch the same walls. Where no body is near, they have the same front.
 *
 * If boxes of that size also lie clear of all walls, a kind at a wall starts from their front. It drops the prescribed
 * velocities and eliminates only the wall's own unknowns, so each size is factored once rather than nine times.
 */
export class Kind {
  readonly front: Front = new Front();
  /** A pristine box of this kind, whose children stand for the kinds that its front is summed from. */
  sample: Box = changetype<Box>(0);
  /** The same size, clear of all walls. */
  inner: Kind | null = null;
  /** A kind that is this one turned by 180°, and whose factor and update can serve it too. */
  twin: Kind | null = null;
  copies: i32 = 0;
  /** Whether the present factorisation needs its front. */
  required: bool = false;
  /** The first cells of the boxes that use the front in the present factorisation. */
  users: List<i32> = changetype<List<i32>>(0);

  constructor(
    readonly width: i32,
    readonly height: i32,
    /** A bit for each `Side`. */
    readonly walls: i32,
  ) {}

  /** Enters the box at `origin` as a user, and the boxes within it as users of their kinds. */
  addUser(origin: i32): void {
    const sample = this.sample;
    const first = sample.first;
    const second = sample.second;
    if (first) first.kind.addUser(origin);
    if (second) second.kind.addUser(origin + second.origin - sample.origin);
    this.users.push(origin);
  }

  /** A stand-in for this kind at a place. */
  standIn(origin: i32, depth: i32): Box {
    const box = new Box(origin, depth, 0);
    box.kind = this;
    box.front = this.front;
    box.pristine = true;
    return box;
  }
}
