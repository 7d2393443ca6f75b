import { Contacts } from "./contact/contacts";
import { Body, ExposedOutline } from "./cut/body";
import { Boundary } from "./cut/boundary";
import { SurfacePoint } from "./fem/surface";
import { Grid } from "./mesh/grid";
import { Samples } from "./output/samples";
import { Flux } from "./solve/flux";
import { History } from "./solve/history";
import { Iteration } from "./solve/iteration";
import { System } from "./solve/system";
import { List } from "./support/list";

/** All the workspace of one scene. It is sized here, before the first solve. */
export class Problem {
  readonly system: System;
  readonly contacts: Contacts;
  readonly iteration: Iteration;
  readonly history: History;
  readonly flux: Flux;
  /** What the last query wrote for the host. */
  readonly out: List<f64>;
  readonly middle: SurfacePoint = new SurfacePoint();
  samples: Samples | null = null;

  constructor(grid: Grid, bodies: StaticArray<Body>, exposed: Array<ExposedOutline>, andersonDepth: i32) {
    let bodiesMove = false;
    let capacity = 16;
    for (let b = 0; b < bodies.length; b++) {
      bodiesMove = bodiesMove || !bodies[b].stationary;
      capacity += mostPieces(grid, bodies[b]);
    }
    const system = new System(grid, new Boundary(grid, bodies, exposed), capacity, bodiesMove);
    const contacts = new Contacts(system, bodiesMove);
    this.system = system;
    this.contacts = contacts;
    this.iteration = new Iteration(system, contacts, andersonDepth);
    this.history = new History(system);
    this.flux = new Flux(system);
    this.out = new List<f64>(16 * capacity + 512);
  }

  /** Measures the stationary bodies by their whole outlines; afterwards only the exposed parts are cut. */
  measureStationary(): void {
    const boundary = this.system.boundary;
    boundary.clear();
    for (let b = 0; b < boundary.bodies.length; b++) if (boundary.bodies[b].stationary) boundary.placeWhole(b);
    this.system.mesh.splitter.split(true);
  }
}

/** A unit of length crosses at most 2√2 mesh lines a cell whichever way it points, or 3.2 with both diagonals. */
function mostPieces(grid: Grid, body: Body): i32 {
  const p = body.outline;
  let cells = 0.0;
  for (let k = 0; k < p.length; k += 8)
    cells += Math.hypot(p[k + 6] - p[k], p[k + 7] - p[k + 1]) / min(grid.hx, grid.hy);
  return (p.length >> 3) + i32(min((grid.alternating ? 3.5 : 2.9) * cells, f64(grid.plane)));
}
