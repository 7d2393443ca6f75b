import { Body, ExposedOutline } from "../cut/body";
import { Grid, Wall } from "../mesh/grid";
import { Problem } from "../problem";
import { StoragePlan } from "../sparse/storage-plan";
import { allocate, resetMemory } from "../support/memory";
import { Meter } from "../support/meter";

// The one problem that this instance holds. The host describes it with the functions below, in their order.
export let grid: Grid = changetype<Grid>(0);
export let bodies: StaticArray<Body> = changetype<StaticArray<Body>>(0);
export let problem: Problem = changetype<Problem>(0);
let exposed: Array<ExposedOutline> = changetype<Array<ExposedOutline>>(0);

/** Forgets the last problem. `walls` has two bits for each side. */
export function begin(
  nx: i32,
  ny: i32,
  hx: f64,
  hy: f64,
  alternating: bool,
  walls: i32,
  bodyCount: i32,
  memoryLimit: f64,
  startBytes: f64,
): void {
  resetMemory(memoryLimit, startBytes);
  Meter.work = 0.0;
  Meter.largeFrontFlops = 0.0;
  const kinds = new StaticArray<Wall>(4);
  for (let side = 0; side < 4; side++) kinds[side] = (walls >> (2 * side)) & 3;
  grid = new Grid(nx, ny, hx, hy, alternating, kinds, bodyCount);
  bodies = new StaticArray<Body>(bodyCount);
  exposed = new Array<ExposedOutline>(0);
}

/** Returns where to write the outline's `length` numbers. */
export function defineBody(index: i32, length: i32, radius: f64, container: bool, stationary: bool): usize {
  const body = new Body();
  body.outline = allocate<f64>(length);
  body.radius = radius;
  body.container = container;
  body.stationary = stationary;
  bodies[index] = body;
  return changetype<usize>(body.outline);
}

/** Returns where to write the outline's `length` numbers. */
export function defineExposed(body: i32, length: i32, shiftX: f64, shiftY: f64): usize {
  const outline = allocate<f64>(length);
  exposed.push(new ExposedOutline(body, shiftX, shiftY, outline));
  return changetype<usize>(outline);
}

export function placeBody(index: i32, x: f64, y: f64, angle: f64): void {
  const body = bodies[index];
  body.x = x;
  body.y = y;
  body.cos = Math.cos(angle);
  body.sin = Math.sin(angle);
}

/** The first four are those of a `StoragePlan`. */
export function build(pieces: i32, largestFront: i32, lasting: f64, passing: f64, andersonDepth: i32): void {
  problem = new Problem(grid, bodies, exposed, new StoragePlan(pieces, largestFront, lasting, passing), andersonDepth);
  problem.measureStationary();
}

export function setMethod(h: f64, gamma0: f64, degree: i32, ghostVelocity: f64, ghostPressure: f64, skew: f64): void {
  const c = problem.system.coefficients;
  c.h = h;
  c.gamma0 = gamma0;
  c.multiplierDegree = degree;
  c.ghostVelocity = ghostVelocity;
  c.ghostPressure = ghostPressure;
  c.skew = skew;
}

/** `unknowns` has a bit for each of the body's velocities that the solve finds. */
export function setBodyStatus(index: i32, unknowns: i32, crossedWalls: i32, retired: bool): void {
  for (let k = 0; k < 3; k++) {
    const dof = grid.bodyStart + 3 * index + k;
    grid.unknown[dof] = (unknowns >> k) & 1 ? dof : -1;
  }
  problem.contacts.gaps.crossedWalls[index] = crossedWalls;
  bodies[index].retired = retired;
}
