import { CutMesh } from "../cut/cut-mesh";
import { Nodes } from "../cut/nodes";
import { Grid, Wall } from "../mesh/grid";
import { Pool } from "../support/list";
import { allocate, clearArray } from "../support/memory";

/** A connected body of fluid. */
export class Region {
  /** Whether it reaches an outflow, which then sets its pressure. */
  open: bool = false;
  area: f64 = 0.0;
  /** Its pressure unknown that is eliminated last. */
  anchor: i32 = 0;
  /** Scratch for sums over its vertices. */
  sum: f64 = 0.0;
}

/**
 * The connected bodies of fluid, and the zero mean pressure of each sealed one.
 *
 * The factored matrix only has a diagonal term at one pressure of each. The true constraint is kept by the iteration
 * around it: its multiplier is taken out of the residual, and the mean out of the correction. So no mass equation is
 * lost, and a front never has to know which region it is in.
 */
export class Regions {
  readonly all: Pool<Region> = new Pool<Region>(8);
  /** For each vertex that is an unknown, its region; −1 for the others. */
  readonly regionOf: StaticArray<i32>;
  /** The integral of each vertex's shape function over the fluid. */
  private readonly weight: StaticArray<f64>;
  private readonly parent: StaticArray<i32>;
  private readonly grid: Grid;

  constructor(
    private readonly mesh: CutMesh,
    private readonly nodes: Nodes,
    private readonly depth: StaticArray<u8>,
  ) {
    this.grid = mesh.grid;
    this.regionOf = allocate<i32>(mesh.grid.plane);
    this.weight = allocate<f64>(mesh.grid.plane);
    this.parent = allocate<i32>(mesh.grid.plane);
  }

  update(): void {
    this.connect();
    this.number();
    this.findOpenings();
  }

  /** The vertex whose pressure unknown a vertex has. */
  @inline unknownVertex(vertex: i32): i32 {
    return this.grid.unknown[this.grid.pressureStart + vertex] - this.grid.pressureStart;
  }

  /** Leaves in each region's `sum` the total of a vector's pressure entries. */
  total(vector: StaticArray<f64>): void {
    for (let k = 0; k < this.all.length; k++) this.all[k].sum = 0.0;
    for (let vertex = 0; vertex < this.grid.plane; vertex++) {
      if (this.regionOf[vertex] >= 0) this.all[this.regionOf[vertex]].sum += vector[this.grid.pressureStart + vertex];
    }
  }

  /** Spreads what each sealed region's mass equations cannot balance evenly over it. */
  balance(residual: StaticArray<f64>): void {
    this.total(residual);
    for (let vertex = 0; vertex < this.grid.plane; vertex++) {
      if (this.regionOf[vertex] < 0) continue;
      const region = this.all[this.regionOf[vertex]];
      if (!region.open) residual[this.grid.pressureStart + vertex] -= (this.weight[vertex] * region.sum) / region.area;
    }
  }

  /** Shifts a correction so that each sealed region's mean pressure will be zero. */
  centre(flow: StaticArray<f64>, correction: StaticArray<f64>): void {
    const start = this.grid.pressureStart;
    for (let k = 0; k < this.all.length; k++) this.all[k].sum = 0.0;
    for (let vertex = 0; vertex < this.grid.plane; vertex++) {
      if (this.regionOf[vertex] < 0) continue;
      this.all[this.regionOf[vertex]].sum += this.weight[vertex] * (flow[start + vertex] + correction[start + vertex]);
    }
    for (let vertex = 0; vertex < this.grid.plane; vertex++) {
      if (this.regionOf[vertex] < 0) continue;
      const region = this.all[this.regionOf[vertex]];
      if (!region.open) correction[start + vertex] -= region.sum / region.area;
    }
  }

  /** Union–find over the active triangles. */
  private connect(): void {
    const mesh = this.mesh;
    const grid = this.grid;
    const cellArea = grid.hx * grid.hy;
    clearArray(this.weight, grid.plane);
    this.parent.fill(-1);
    for (let triangle = 0; triangle < mesh.kind.length; triangle++) {
      if (!mesh.isActive(triangle)) continue;
      const a = this.unknownVertex(grid.dof(triangle, 0));
      const b = this.unknownVertex(grid.dof(triangle, 1));
      const c = this.unknownVertex(grid.dof(triangle, 2));
      const root = this.find(c);
      this.parent[this.find(b)] = root;
      this.parent[this.find(a)] = root;
      if (mesh.isFluid(triangle)) {
        this.addWeights(a, b, c, 1.0 / 3.0, 1.0 / 3.0, 0.5 * cellArea);
        continue;
      }
      const rule = mesh.ruleOf(triangle);
      for (let q = 0; q < rule.count; q++) this.addWeights(a, b, c, rule.r[q], rule.s[q], rule.weight[q] * cellArea);
    }
  }

  @inline private addWeights(a: i32, b: i32, c: i32, r: f64, s: f64, weight: f64): void {
    this.weight[a] += weight * (1.0 - r - s);
    this.weight[b] += weight * r;
    this.weight[c] += weight * s;
  }

  @inline private find(vertex: i32): i32 {
    const parent = this.parent;
    let at = vertex;
    if (parent[at] < 0) parent[at] = at;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  private number(): void {
    this.all.clear();
    this.regionOf.fill(-1);
    for (let vertex = 0; vertex < this.grid.plane; vertex++) {
      if (this.parent[vertex] < 0) continue;
      const root = this.find(vertex);
      const dof = this.grid.pressureStart + vertex;
      if (this.regionOf[root] < 0) {
        this.regionOf[root] = this.all.length;
        const made = this.all.next();
        made.open = false;
        made.area = 0.0;
        made.anchor = dof;
      }
      this.regionOf[vertex] = this.regionOf[root];
      const region = this.all[this.regionOf[root]];
      region.area += this.weight[vertex];
      // The box that eliminates it holds the whole region, so its front is never a shared one.
      if (this.depth[dof] < this.depth[region.anchor]) region.anchor = dof;
    }
  }

  private findOpenings(): void {
    const grid = this.grid;
    for (let side = 0; side < 4; side++) {
      if (grid.walls[side] != Wall.Outflow) continue;
      for (let k = 0; k < grid.wallLength(side); k++) {
        if (!this.nodes.isStandard(grid.wallNode(side, k)) || grid.unknown[grid.normalDof(side, k)] < 0) continue;
        const region = this.regionOf[this.unknownVertex(grid.wallNode(side, k & ~1))];
        if (region >= 0) this.all[region].open = true;
      }
    }
  }
}
