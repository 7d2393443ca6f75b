import { clamp } from "../cut/cubic";
import { Side } from "../mesh/grid";
import { System } from "../solve/system";
import { List } from "../support/list";

/** The depth in a solid, in legs of its triangle, down to which a point counts as on the surface. */
const SURFACE_DEPTH = 0.02;
const DIRECTIONS = 8;

/** Appends the velocity and pressure at a point, and the body that covers it or −1. */
export function writeProbe(system: System, x: f64, y: f64, out: List<f64>): void {
  const space = system.space;
  const flow = system.flow;
  if (locateProbe(system, x, y) >= 0) {
    const basis = system.basis;
    out.push(basis.velocity(flow, 0, basis.value));
    out.push(basis.velocity(flow, 1, basis.value));
    out.push(basis.pressure(flow));
    out.push(-1.0);
    return;
  }
  const copy = system.boundary.copies[max(0, system.mesh.solids.copyAt(x / space.grid.hx, y / space.grid.hy))];
  const own = space.bodyStart + 3 * copy.body;
  const velocity = system.boundary.bodies[copy.body].velocityAt(flow, own, x - copy.pivotX, y - copy.pivotY);
  out.push(f64x2.extract_lane(velocity, 0));
  out.push(f64x2.extract_lane(velocity, 1));
  out.push(0.0);
  out.push(f64(copy.body));
}

/** Sets the system's basis to a point in the fluid or on its surface, and returns its triangle; −1 in a solid. */
export function locateProbe(system: System, x: f64, y: f64): i32 {
  const space = system.space;
  const column = x / space.grid.hx;
  const row = y / space.grid.hy;
  const leg = space.shape[space.triangleAt(column, row)].scale;
  let triangle = fluidTriangle(system, column, row, leg);
  for (let k = 0; k < DIRECTIONS && triangle < 0; k++) {
    const angle = (2.0 * Math.PI * (f64(k) + 0.25)) / f64(DIRECTIONS);
    const depth = SURFACE_DEPTH * leg;
    triangle = fluidTriangle(system, column + depth * Math.cos(angle), row + depth * Math.sin(angle), leg);
  }
  if (triangle >= 0) system.basis.atPoint(triangle, column, row);
  return triangle;
}

/** The triangle that holds a point, given in cells, or −1 if the point is in a solid. */
function fluidTriangle(system: System, column: f64, row: f64, leg: f64): i32 {
  const grid = system.space.grid;
  const hair = 1e-6 * leg;
  const x = clamp(column, grid.edge(Side.Left) + hair, grid.edge(Side.Right) - hair);
  const y = clamp(row + 0.1 * hair, grid.edge(Side.Bottom) + hair, grid.edge(Side.Top) - hair);
  const triangle = system.mesh.triangleAt(x, y);
  if (system.mesh.isFluid(triangle)) return triangle;
  return system.mesh.isCut(triangle) && system.mesh.solids.copyAt(x, y) < 0 ? triangle : -1;
}
