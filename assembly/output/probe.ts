import { clamp } from "../cut/cubic";
import { System } from "../solve/system";
import { List } from "../support/list";

/** In cells. A point no deeper than this inside a solid is on its surface. */
const SURFACE_DEPTH = 0.02;
const DIRECTIONS = 8;

/** Appends the velocity and pressure at a point, and the body that covers it or −1. */
export function writeProbe(system: System, x: f64, y: f64, out: List<f64>): void {
  const grid = system.grid;
  const flow = system.flow;
  const column = x / grid.hx;
  const row = y / grid.hy;
  let triangle = fluidTriangle(system, column, row);
  for (let k = 0; k < DIRECTIONS && triangle < 0; k++) {
    const angle = (2.0 * Math.PI * (f64(k) + 0.25)) / f64(DIRECTIONS);
    triangle = fluidTriangle(system, column + SURFACE_DEPTH * Math.cos(angle), row + SURFACE_DEPTH * Math.sin(angle));
  }
  if (triangle >= 0) {
    const basis = system.basis;
    basis.atCellPoint(triangle, column - f64((triangle >> 1) % grid.stride), row - f64((triangle >> 1) / grid.stride));
    out.push(basis.velocity(flow, 0, basis.value));
    out.push(basis.velocity(flow, 1, basis.value));
    out.push(basis.pressure(flow));
    out.push(-1.0);
    return;
  }
  const cover = system.nodes.copyAt(column, row);
  const copy = cover ? cover : system.boundary.copies[0];
  const own = grid.bodyStart + 3 * copy.body;
  out.push(flow[own] - flow[own + 2] * (y - copy.pivotY));
  out.push(flow[own + 1] + flow[own + 2] * (x - copy.pivotX));
  out.push(0.0);
  out.push(f64(copy.body));
}

/** The triangle that holds a point, given in cells, or −1 if the point is in a solid. */
function fluidTriangle(system: System, column: f64, row: f64): i32 {
  const grid = system.grid;
  const x = clamp(column, 1e-6, f64(grid.nx) - 1e-6);
  const y = clamp(row, 1e-6, f64(grid.ny) - 1e-6);
  const triangle = grid.triangleAt(x, y);
  if (system.mesh.isFluid(triangle)) return triangle;
  return system.mesh.isCut(triangle) && !system.nodes.copyAt(x, y) ? triangle : -1;
}
