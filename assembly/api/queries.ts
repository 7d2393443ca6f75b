import { writeLoads, writeSurface } from "../output/loads";
import { writeProbe } from "../output/probe";
import { Samples } from "../output/samples";
import { List } from "../support/list";
import { Meter } from "../support/meter";
import { grid, problem } from "./setup";

/** The arrays that the host reads and writes in place. */
enum Shared {
  Flow,
  Source,
  Last,
  Older,
  NodeKinds,
  TriangleKinds,
  Reach,
  LeastGaps,
  Out,
}

export function addressOf(array: Shared): usize {
  const system = problem.system;
  if (array == Shared.Flow) return changetype<usize>(system.flow);
  if (array == Shared.Source) return changetype<usize>(system.source);
  if (array == Shared.Last) return changetype<usize>(problem.history.last);
  if (array == Shared.Older) return changetype<usize>(problem.history.older);
  if (array == Shared.NodeKinds) return changetype<usize>(system.nodes.kind);
  if (array == Shared.TriangleKinds) return changetype<usize>(system.mesh.kind);
  if (array == Shared.Reach) return changetype<usize>(problem.contacts.gaps.reach);
  if (array == Shared.LeastGaps) return changetype<usize>(problem.contacts.gaps.least);
  return changetype<usize>(problem.out.data);
}

export function countedWork(): f64 {
  return Meter.work;
}

export function lastChange(): f64 {
  return problem.iteration.change;
}

/** The unknowns that the factorisation solves for: the multipliers are eliminated before it. */
export function unknownCount(): i32 {
  const nodes = problem.system.nodes;
  let count = 0;
  for (let node = 0; node < grid.nodeCount; node++) {
    if (nodes.isRemoved(node)) continue;
    for (let dof = node; dof < grid.bodyStart; dof += grid.nodeCount) count += i32(grid.unknown[dof] == dof);
  }
  for (let dof = grid.bodyStart; dof < grid.dofCount; dof++) count += i32(grid.unknown[dof] == dof);
  return count;
}

// Each query below fills `Shared.Out`, and returns how many numbers it wrote.

export function freshOut(): List<f64> {
  problem.out.length = 0;
  return problem.out;
}

export function queryLoads(): i32 {
  writeLoads(problem.system, freshOut());
  return problem.out.length;
}

/** Follows `queryLoads`, which recovers the multiplier. */
export function querySurface(): i32 {
  writeSurface(problem.system, problem.middle, freshOut());
  return problem.out.length;
}

export function queryProbe(x: f64, y: f64): i32 {
  writeProbe(problem.system, x, y, freshOut());
  return problem.out.length;
}

/** The body, x and y of each of the surface's quadrature points. */
export function queryPoints(): i32 {
  const out = freshOut();
  const points = problem.system.surface.points;
  for (let k = 0; k < points.length; k++) {
    out.push(f64(points[k].body));
    out.push(points[k].x);
    out.push(points[k].y);
  }
  return out.length;
}

/** The net flux into sealed fluid, and the gross flux. */
export function queryFlux(): i32 {
  const out = freshOut();
  problem.flux.measure(problem.iteration.correction);
  out.push(problem.flux.net);
  out.push(problem.flux.gross);
  return out.length;
}

/** The body and the body or wall of a gap that cannot be kept open, if there is one. */
export function queryBlocked(): i32 {
  const out = freshOut();
  const gap = problem.contacts.blocked();
  if (gap) {
    out.push(f64(gap.body));
    out.push(f64(gap.other));
  }
  return out.length;
}

/** Readies the two sample queries for the present cut. */
export function prepareSamples(): void {
  problem.samples = new Samples(problem.system);
}

export function queryTriangleSamples(triangle: i32): i32 {
  changetype<Samples>(problem.samples).writeTriangle(triangle, freshOut());
  return problem.out.length;
}

export function querySurfaceSamples(): i32 {
  changetype<Samples>(problem.samples).writeSurface(freshOut());
  return problem.out.length;
}
