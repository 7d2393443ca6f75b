import type { Vec2 } from "../scene/model.ts";
import type { BodyResult } from "./result.ts";

export const NodeKind = { standard: 0, virtual: 1, removed: 2 } as const;
export const TriangleKind = { fluid: 0, cut: 1, solid: 2 } as const;

/**
 * The flow at one time on a mesh of nx × ny cells. Arrays run along x first, from the bottom row up.
 * Every value is finite: inside a solid the fields are continued from the fluid or hold the body's velocity.
 */
export interface Frame {
  readonly time: number;
  readonly origin: Vec2;
  readonly size: Vec2;
  readonly cells: Vec2;
  /** At the (2nx + 1) × (2ny + 1) nodes of the quadratic elements. */
  readonly velocityX: Float32Array;
  readonly velocityY: Float32Array;
  /** At the (nx + 1) × (ny + 1) vertices. */
  readonly pressure: Float32Array;
  /** A `NodeKind` for each velocity node. */
  readonly nodes: Uint8Array;
  /** A `TriangleKind` for each cell's triangle on its left side, then for the one on its right side. */
  readonly triangles: Uint8Array;
  /**
   * A cell's diagonal falls from its top left corner to its bottom right one. On the paper's mesh, which has this
   * flag, it rises instead in the cells whose column and row add up to an even number.
   */
  readonly alternating?: true;
  readonly bodies: readonly BodyResult[];
}
