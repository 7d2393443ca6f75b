import type { BodyModel, Vec2 } from "../../src/scene/model.ts";
import type { BodyState } from "../../src/solver/result.ts";
import { type Box, rotate } from "./box.ts";

export type Pose = Pick<BodyState, "position" | "angle" | "retired">;

/** A body's shape in box units, about its centroid. */
export class Solid {
  readonly body: BodyModel;
  readonly radius: number;
  /** SVG path data, which canvases take too. */
  readonly path: string;
  /** Straight pieces that follow the outline, four numbers each. */
  private readonly edges: number[] = [];

  constructor(body: BodyModel, box: Box) {
    this.body = body;
    this.radius = body.radius / box.unit;
    const outline = body.outline.map((value) => value / box.unit);
    let path = "";
    for (let at = 0; at < outline.length; at += 8) {
      const segment = outline.subarray(at, at + 8);
      const startsLoop = at === 0 || segment[0] !== outline[at - 2] || segment[1] !== outline[at - 1];
      if (startsLoop) path += `${at ? "Z" : ""}M${segment[0]} ${segment[1]}`;
      path += `C${segment.subarray(2).join(" ")}`;
      for (let piece = 0; piece < PIECES; piece++) {
        this.edges.push(...bezierPoint(segment, piece / PIECES), ...bezierPoint(segment, (piece + 1) / PIECES));
      }
    }
    this.path = `${path}Z`;
  }

  /** Whether the shape encloses a point that is measured from the centroid, at angle zero. */
  encloses([x, y]: Vec2): boolean {
    if (x * x + y * y > this.radius ** 2) return false;
    const edges = this.edges;
    let inside = false;
    for (let at = 0; at < edges.length; at += 4) {
      const y0 = edges[at + 1];
      const y1 = edges[at + 3];
      if (y0 > y !== y1 > y && x < edges[at] + ((y - y0) / (y1 - y0)) * (edges[at + 2] - edges[at])) inside = !inside;
    }
    return inside;
  }
}

const PIECES = 3;

function bezierPoint(segment: Float64Array, t: number): Vec2 {
  const s = 1 - t;
  const along = (axis: number): number =>
    s ** 3 * segment[axis] + 3 * s * t * (s * segment[2 + axis] + t * segment[4 + axis]) + t ** 3 * segment[6 + axis];
  return [along(0), along(1)];
}

/** A solid where it is at one time. A body across a periodic wall has several centres. */
export interface PlacedSolid {
  readonly index: number;
  readonly solid: Solid;
  readonly angle: number;
  readonly centres: readonly Vec2[];
}

export function placeSolids(solids: readonly Solid[], poses: readonly Pose[], box: Box): PlacedSolid[] {
  return solids.flatMap((solid, index) => {
    const pose = poses[index];
    if (!pose || pose.retired) return [];
    return [{ index, solid, angle: pose.angle, centres: box.copies(box.fromScene(pose.position), solid.radius) }];
  });
}

/** The index of the body whose solid covers a point, or -1 in the fluid. */
export function solidAt(placed: readonly PlacedSolid[], x: number, y: number): number {
  for (const { index, solid, angle, centres } of placed) {
    const enclosed = centres.some(([cx, cy]) => solid.encloses(rotate([x - cx, y - cy], -angle)));
    if (enclosed !== solid.body.fluidInside) return index;
  }
  return -1;
}
