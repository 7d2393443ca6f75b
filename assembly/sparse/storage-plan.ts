import { Body } from "../cut/body";
import { Kind } from "./box";
import { Dissection } from "./dissection";
import { factorEntries, tilesFor, triangleEntries } from "./tiles";

/** The unknowns that a surface adds to a front that it crosses: its body's, and those its ghost penalty lifts. */
const SURFACE_UNKNOWNS = 24;
const DEEPEST = 34;

/** The sizes, in bytes, of what the factorisation will need, from the tree and the bodies' sizes alone. */
export class StoragePlan {
  /** The unknowns of the largest front. */
  largestFront: i32 = 0;
  /** A factor and an update of every kind. */
  shared: f64 = 0.0;
  /** The factors of as many boxes as the moving bodies can touch at once. */
  moving: f64 = 0.0;
  /** The factors of all boxes, with nothing shared. */
  unshared: f64 = 0.0;
  /** The updates that wait for their parents. */
  stack: f64 = 0.0;

  constructor(tree: Dissection, bodies: StaticArray<Body>) {
    const extra = 2 * SURFACE_UNKNOWNS + 3 * bodies.length;
    for (let k = 0; k < tree.kinds.length; k++) {
      const kind = tree.kinds[k];
      this.largestFront = max(this.largestFront, kind.pivots + kind.border + extra + 8);
      this.stack = max(this.stack, 2.5 * updateBytes(kind, extra));
      const pivots = kind.inner ? kind.width + kind.height : kind.pivots;
      if (kind !== tree.root.kind) this.shared += factorBytes(pivots, kind.border) + updateBytes(kind, 0);
    }
    for (let k = 0; k < tree.boxes.length; k++)
      this.unshared += factorBytes(tree.boxes[k].kind.pivots, tree.boxes[k].kind.border);
    this.planMoving(tree, bodies);
  }

  private planMoving(tree: Dissection, bodies: StaticArray<Body>): void {
    const grid = tree.grid;
    // For each depth: its boxes, and the sums of their widths, heights and bytes.
    const levels = new StaticArray<f64>(4 * DEEPEST);
    for (let k = 0; k < tree.boxes.length; k++) {
      const box = tree.boxes[k];
      levels[4 * box.depth] += 1.0;
      levels[4 * box.depth + 1] += f64(box.kind.width) * grid.hx;
      levels[4 * box.depth + 2] += f64(box.kind.height) * grid.hy;
      levels[4 * box.depth + 3] += factorBytes(
        box.kind.pivots + (SURFACE_UNKNOWNS >> 2),
        box.kind.border + SURFACE_UNKNOWNS,
      );
    }
    for (let at = 0; at < levels.length; at += 4) {
      const count = levels[at];
      if (count == 0.0) continue;
      let touched = 0.0;
      for (let b = 0; b < bodies.length; b++) {
        if (bodies[b].stationary) continue;
        const across = 1.0 + (2.0 * bodies[b].radius * count) / levels[at + 1];
        const up = 1.0 + (2.0 * bodies[b].radius * count) / levels[at + 2];
        touched += min(ceil(across) * ceil(up), 2.0 * (across + up));
      }
      this.moving += (min(touched, count) * levels[at + 3]) / count;
    }
  }
}

function factorBytes(pivots: i32, border: i32): f64 {
  const width = tilesFor(pivots);
  return 8.0 * f64(factorEntries(width + tilesFor(border), width)) + 4.0 * f64(pivots + border) + 64.0;
}

function updateBytes(kind: Kind, extra: i32): f64 {
  return 8.0 * f64(triangleEntries(tilesFor(kind.border + extra)));
}
