/** Cuts closed paths into edges that meet only at shared vertices. */

import type { Vec2 } from "../model.ts";
import { indexBoxes } from "./box-index.ts";
import type { Budget } from "./budget.ts";
import { crossings, passing } from "./crossings.ts";
import { type Box, type Cubic, endOf, hullBox, pointAt, portion, startOf, withEnds } from "./cubic.ts";
import type { Path } from "./path.ts";

export interface Edge {
  readonly curve: Cubic;
  readonly from: number;
  readonly to: number;
  /** For each path along this edge: its winding number on the left, less that on the right. Never zero. */
  readonly jumps: Map<number, number>;
}

/** Points within `tolerance` become one vertex, and curves that run together within a few of it one edge. */
export function planarEdges(paths: readonly Path[], tolerance: number, budget: Budget): Edge[] {
  const segments = paths.flat();
  const owners = paths.flatMap((path, owner) => path.map(() => owner));
  budget.spend(100 * segments.length);
  const boxes = segments.map(hullBox);
  const points = segments.flatMap((segment) => [startOf(segment), endOf(segment)]);
  const segmentsNear = indexBoxes(boxes, budget);
  for (const [i, segment] of segments.entries()) {
    for (const j of segmentsNear(boxes[i], tolerance)) {
      if (j <= i) continue;
      for (const point of crossings(segment, segments[j], tolerance, budget)) {
        budget.spend(400);
        points.push(point);
      }
    }
  }

  const pointsNear = indexBoxes(points.map(pointBox), budget);
  const vertexOf = new Int32Array(points.length).fill(-1);
  for (const [i, point] of points.entries()) {
    if (vertexOf[i] >= 0) continue;
    for (const j of pointsNear(pointBox(point), tolerance)) if (vertexOf[j] < 0) vertexOf[j] = i;
  }

  const edges = new EdgeSet(points.length, 6 * tolerance, budget);
  for (const [i, segment] of segments.entries()) {
    const [first, last] = [vertexOf[2 * i], vertexOf[2 * i + 1]];
    // A merged vertex may lie this far from a curve that made one of its points.
    const reach = 3 * tolerance;
    const stops: { t: number; vertex: number }[] = [];
    for (const vertex of pointsNear(boxes[i], reach)) {
      if (vertexOf[vertex] !== vertex || vertex === first || vertex === last) continue;
      const t = passing(segment, points[vertex], reach);
      if (t !== undefined) stops.push({ t, vertex });
    }
    stops.sort((a, b) => a.t - b.t).push({ t: 1, vertex: last });
    let previous = { t: 0, vertex: first };
    for (const stop of stops) {
      const curve = withEnds(portion(segment, previous.t, stop.t), points[previous.vertex], points[stop.vertex]);
      if (previous.vertex !== stop.vertex) edges.add(curve, previous.vertex, stop.vertex, owners[i]);
      previous = stop;
    }
  }
  return edges.all.filter(({ jumps }) => jumps.size > 0);
}

function pointBox([x, y]: Vec2): Box {
  return { left: x, bottom: y, right: x, top: y };
}

class EdgeSet {
  readonly all: Edge[] = [];
  private readonly byEnds = new Map<number, Edge[]>();
  private readonly vertexCount: number;
  private readonly reach: number;
  private readonly budget: Budget;

  constructor(vertexCount: number, reach: number, budget: Budget) {
    this.vertexCount = vertexCount;
    this.reach = reach;
    this.budget = budget;
  }

  add(curve: Cubic, from: number, to: number, owner: number): void {
    const key = Math.min(from, to) * this.vertexCount + Math.max(from, to);
    const siblings = this.byEnds.get(key) ?? [];
    this.budget.spend(30 * (1 + siblings.length));
    const runsAlong = (edge: Edge) =>
      [0.2, 0.5, 0.8].every((t) => passing(edge.curve, pointAt(curve, t), this.reach) !== undefined);
    const twin = siblings.find(runsAlong);
    if (twin) {
      const jump = (twin.jumps.get(owner) ?? 0) + (twin.from === from ? 1 : -1);
      if (jump === 0) twin.jumps.delete(owner);
      else twin.jumps.set(owner, jump);
    } else {
      const edge = { curve, from, to, jumps: new Map([[owner, 1]]) };
      this.byEnds.set(key, [...siblings, edge]);
      this.all.push(edge);
    }
  }
}
