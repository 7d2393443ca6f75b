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
import { StoragePlan } from "./sparse/storage-plan";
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

  constructor(
    grid: Grid,
    bodies: StaticArray<Body>,
    exposed: Array<ExposedOutline>,
    plan: StoragePlan,
    andersonDepth: i32,
  ) {
    let bodiesMove = false;
    for (let b = 0; b < bodies.length; b++) bodiesMove = bodiesMove || !bodies[b].stationary;
    const system = new System(grid, new Boundary(grid, bodies, exposed), plan, bodiesMove);
    const contacts = new Contacts(system, bodiesMove);
    this.system = system;
    this.contacts = contacts;
    this.iteration = new Iteration(system, contacts, andersonDepth);
    this.history = new History(system);
    this.flux = new Flux(system);
    this.out = new List<f64>(16 * plan.pieces + 512);
  }

  /** Measures the stationary bodies by their whole outlines; afterwards only the exposed parts are cut. */
  measureStationary(): void {
    const boundary = this.system.boundary;
    boundary.clear();
    for (let b = 0; b < boundary.bodies.length; b++) if (boundary.bodies[b].stationary) boundary.placeWhole(b);
    this.system.mesh.splitter.split(true);
  }
}
