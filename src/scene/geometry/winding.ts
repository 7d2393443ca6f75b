/** Winding numbers beside the edges of a planar graph, by casting rays. */

import { type BoxSearch, indexBoxes } from "./box-index.ts";
import type { Budget } from "./budget.ts";
import { parameterAt } from "./crossings.ts";
import { chordLength, coordinateAt, hullBox, pointAt, turningPoints } from "./cubic.ts";
import type { Edge } from "./planar-graph.ts";

/** For each path that winds round a point, how often. Those with zero are absent. */
export type Windings = ReadonlyMap<number, number>;

/** Edges that follow one another without a junction, and so have the same regions beside them. */
export interface Run {
  readonly edges: readonly Edge[];
  readonly left: Windings;
  readonly right: Windings;
}

/** Off the middle, which is where drawings tend to touch. */
const TRIAL_PARAMETERS = [0.47, 0.21, 0.79, 0.06, 0.94];

export function labelRuns(edges: readonly Edge[], tolerance: number, budget: Budget): Run[] {
  const edgesNear = indexBoxes(
    edges.map(({ curve }) => hullBox(curve)),
    budget,
  );
  return splitIntoRuns(edges).map((run) => {
    const longest = [...run].sort((a, b) => chordLength(b.curve) - chordLength(a.curve)).slice(0, 3);
    let best: Sighting | undefined;
    // Beside another curve the answer is in doubt, so look for a clear spot.
    for (const edge of longest) {
      for (const t of TRIAL_PARAMETERS) {
        if (best && best.clearance > 100 * tolerance) break;
        const sighting = castRay(edge, t, edges, edgesNear, 100 * tolerance, budget);
        if (!best || sighting.clearance > best.clearance) best = sighting;
      }
    }
    const { left, right } = best as Sighting;
    return { edges: run, left, right };
  });
}

function splitIntoRuns(edges: readonly Edge[]): Edge[][] {
  const degrees = new Map<number, number>();
  for (const { from, to } of edges)
    for (const vertex of [from, to]) degrees.set(vertex, (degrees.get(vertex) ?? 0) + 1);
  const runs: Edge[][] = [];
  for (const [i, edge] of edges.entries()) {
    if (i > 0 && edges[i - 1].to === edge.from && degrees.get(edge.from) === 2) runs[runs.length - 1].push(edge);
    else runs.push([edge]);
  }
  return runs;
}

interface Sighting extends Pick<Run, "left" | "right"> {
  /** How near the ray's start is to another edge. */
  readonly clearance: number;
}

/** The ray leaves along the axis that is more nearly normal to the edge, so it cannot meet that edge again. */
function castRay(
  edge: Edge,
  t: number,
  edges: readonly Edge[],
  edgesNear: BoxSearch,
  lookBack: number,
  budget: Budget,
): Sighting {
  const point = pointAt(edge.curve, t);
  const chord = [edge.curve[6] - edge.curve[0], edge.curve[7] - edge.curve[1]];
  const [along, across] = Math.abs(chord[1]) >= Math.abs(chord[0]) ? [0, 1] : [1, 0];
  const handedness = along === 0 ? 1 : -1;
  const far = Number.POSITIVE_INFINITY;
  const [x, y] = point;
  const ray =
    along === 0
      ? { left: x - lookBack, right: far, bottom: y, top: y }
      : { left: x, right: x, bottom: y - lookBack, top: far };

  const ahead = new Map<number, number>();
  let clearance = far;
  for (const index of edgesNear(ray, 0)) {
    const { curve, jumps } = edges[index];
    if (edges[index] === edge) continue;
    budget.spend(6 + jumps.size);
    let low = 0;
    for (const high of [...turningPoints(curve, across), 1]) {
      const rises = coordinateAt(curve, across, high) > point[across];
      if (rises !== coordinateAt(curve, across, low) > point[across]) {
        const lead = coordinateAt(curve, along, parameterAt(curve, across, point[across], low, high)) - point[along];
        clearance = Math.min(clearance, Math.abs(lead));
        if (lead > 0) addJumps(ahead, jumps, rises ? handedness : -handedness);
      }
      low = high;
    }
  }
  const sign = handedness * Math.sign(chord[across]);
  const behind = addJumps(new Map(ahead), edge.jumps, sign);
  return sign > 0 ? { left: behind, right: ahead, clearance } : { left: ahead, right: behind, clearance };
}

function addJumps(windings: Map<number, number>, jumps: Windings, sign: number): Windings {
  for (const [path, jump] of jumps) {
    const winding = (windings.get(path) ?? 0) + sign * jump;
    if (winding === 0) windings.delete(path);
    else windings.set(path, winding);
  }
  return windings;
}
