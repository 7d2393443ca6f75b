import { distanceToChord } from "../../src/scene/geometry/cubic.ts";
import type { BodyModel, Model, Vec2 } from "../../src/scene/model.ts";
import { outlineAt, rotate } from "../../src/scene/placement.ts";
import type { BodyState } from "../../src/solver/result.ts";
import type { Box } from "./box.ts";

export type Pose = Pick<BodyState, "position" | "angle" | "retired">;

/** From where a scene puts a body to where results do: a deformation at t = 0 moves its centre of mass. */
export function startOffset({ deformation }: BodyModel, angle: number): Vec2 {
  return rotate(deformation?.at(0).centre ?? [0, 0], angle);
}

/** A body's pose at t = 0, as a frame has it. */
export function startPose(body: BodyModel): Pose {
  const { position, angle } = body;
  const [dx, dy] = startOffset(body, angle);
  return { position: [position[0] + dx, position[1] + dy], angle };
}

/** A body's shape at one time, in box units and about its centre of mass. */
export class Solid {
  readonly body: BodyModel;
  readonly radius: number;
  readonly pivot: Vec2;
  /** SVG path data, which canvases take too. */
  readonly path: string;
  /** Straight pieces that follow the outline, four numbers each. */
  readonly edges: number[] = [];
  private readonly box: Box;

  constructor(body: BodyModel, box: Box, time = 0) {
    this.body = body;
    this.box = box;
    this.radius = body.radius / box.unit;
    const [x, y] = body.deformation?.at(time).centre ?? [0, 0];
    this.pivot = [(body.pivot[0] - x) / box.unit, (body.pivot[1] - y) / box.unit];
    const outline = outlineAt(body, time).map((value) => value / box.unit);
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

  at(time: number): Solid {
    return this.body.deformation?.moves ? new Solid(this.body, this.box, time) : this;
  }

  /** Whether the shape encloses a point that is measured from its centre, at angle zero. */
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

  /** Whether such a point is within `reach` of the outline. */
  isNear(point: Vec2, reach: number): boolean {
    const edges = this.edges;
    for (let at = 0; at < edges.length; at += 4) {
      if (distanceToChord(point, [edges[at], edges[at + 1]], [edges[at + 2], edges[at + 3]]) < reach) return true;
    }
    return false;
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

export function placeSolids(solids: readonly Solid[], poses: readonly Pose[], box: Box, time: number): PlacedSolid[] {
  return solids.flatMap((solid, index) => {
    const pose = poses[index];
    if (!pose || pose.retired) return [];
    const centres = box.copies(box.fromScene(pose.position), solid.radius, solid.body.spans);
    return [{ index, solid: solid.at(time), angle: pose.angle, centres }];
  });
}

/**
 * The index of the body whose solid covers a point, or -1 in the fluid. A plate covers what is within `plateReach` of it.
 * About an axis, fold the point first.
 */
export function solidAt(placed: readonly PlacedSolid[], x: number, y: number, plateReach = 0): number {
  for (const { index, solid, angle, centres } of placed) {
    const enclosed = centres.some(([cx, cy]) => {
      const point = rotate([x - cx, y - cy], -angle);
      return solid.encloses(point) || (plateReach > 0 && solid.body.hasLine && solid.isNear(point, plateReach));
    });
    if (enclosed !== solid.body.fluidInside) return index;
  }
  return -1;
}

/** A plate that is set free has no density to go by, so it gets the fluid's in a square, or a cube, of its radius. */
export function plateMass({ density, axis }: Pick<Model, "density" | "axis">, { radius }: BodyModel): number {
  return density * radius ** (axis ? 3 : 2);
}
