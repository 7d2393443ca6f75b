import { CutMesh } from "../cut/cut-mesh";
import { sevenPointRule } from "../mesh/rules";
import { Blocks, packedEntries } from "../sparse/blocks";
import { Basis } from "./basis";
import { Coefficients } from "./coefficients";

/** Across edges 01, 12 and 20 of a lower triangle: the step to the upper triangle's cell. */
const STEP_X: StaticArray<i32> = [0, 0, -1];
const STEP_Y: StaticArray<i32> = [-1, 0, 0];
/** For each edge and each node of the upper triangle: which of the pair's nodes it is. The lower's come first. */
const VELOCITY_NODE: StaticArray<i32> = [1, 0, 6, 3, 7, 8, 6, 2, 1, 7, 4, 8, 2, 6, 0, 7, 8, 5];
const PRESSURE_NODE: StaticArray<i32> = [1, 0, 3, 3, 2, 1, 2, 3, 0];
const VELOCITY_ENTRIES = packedEntries(9);
const EDGE_ENTRIES = VELOCITY_ENTRIES + packedEntries(4);

/**
 * Ties the polynomials of two neighbouring triangles together where one of them is cut, by ∫ (u₁ − u₂)·(v₁ − v₂) over
 * both, and the same for the pressure. This is what makes a sliver harmless.
 */
export class GhostPenalty {
  /** For each kind of edge, the velocity's matrix and then the pressure's. */
  private readonly matrices: StaticArray<f64> = new StaticArray<f64>(3 * EDGE_ENTRIES);

  constructor(
    private readonly mesh: CutMesh,
    private readonly coefficients: Coefficients,
  ) {
    for (let edge = 0; edge < 3; edge++) this.integrate(edge);
  }

  assemble(blocks: Blocks): void {
    if (this.coefficients.ghostVelocity == 0.0 && this.coefficients.ghostPressure == 0.0) return;
    const mesh = this.mesh;
    const grid = mesh.grid;
    const stored = blocks.values.length;
    for (let k = 0; k < this.matrices.length; k++) blocks.values.push(this.matrices[k]);
    for (let k = 0; k < mesh.cut.length; k++) {
      const triangle = mesh.cut[k];
      const upper = triangle & 1;
      const column = (triangle >> 1) % grid.stride;
      const row = (triangle >> 1) / grid.stride;
      for (let edge = 0; edge < 3; edge++) {
        const sense = 1 - 2 * upper;
        const cell = grid.cell(column + sense * STEP_X[edge], row + sense * STEP_Y[edge]);
        const other = 2 * cell + 1 - upper;
        // Between two cut triangles, the lower one adds the edge.
        if (cell < 0 || !mesh.isActive(other) || (upper && mesh.isCut(other))) continue;
        this.addEdge(upper ? other : triangle, upper ? triangle : other, edge, stored + edge * EDGE_ENTRIES, blocks);
      }
    }
  }

  private addEdge(lower: i32, upper: i32, edge: i32, values: i32, blocks: Blocks): void {
    const c = this.coefficients;
    const cell = (this.mesh.isCut(lower) ? lower : upper) >> 1;
    const flux = max(this.mesh.bodyFlux(lower), this.mesh.bodyFlux(upper));
    const viscosity = max(c.effectiveViscosity, flux * c.h);
    // h² for a square cell. A stretched one needs its shorter side here to hold a sliver along its length.
    const narrow = min(this.mesh.grid.hx, this.mesh.grid.hy);
    for (let first = 0; first < 12; first += 6) {
      blocks.addScaled(9, cell, values, (c.ghostVelocity * viscosity) / (2.0 * narrow * narrow));
      this.pushDofs(lower, upper, first, 6, VELOCITY_NODE, edge, blocks);
    }
    blocks.addScaled(4, cell, values + VELOCITY_ENTRIES, -c.ghostPressure / viscosity);
    this.pushDofs(lower, upper, 12, 3, PRESSURE_NODE, edge, blocks);
  }

  private pushDofs(
    lower: i32,
    upper: i32,
    first: i32,
    count: i32,
    nodes: StaticArray<i32>,
    edge: i32,
    blocks: Blocks,
  ): void {
    const grid = this.mesh.grid;
    for (let k = 0; k < count; k++) blocks.dofs.push(grid.dof(lower, first + k));
    for (let k = 0; k < count; k++) if (nodes[edge * count + k] >= count) blocks.dofs.push(grid.dof(upper, first + k));
  }

  private integrate(edge: i32): void {
    const grid = this.mesh.grid;
    const rule = sevenPointRule();
    const lower = new Basis(grid);
    const upper = new Basis(grid);
    const stepX = f64(STEP_X[edge]);
    const stepY = f64(STEP_Y[edge]);
    for (let q = 0; q < 2 * rule.count; q++) {
      const inUpper = q >= rule.count;
      const k = q % rule.count;
      const x = inUpper ? stepX + 1.0 - rule.r[k] : rule.r[k];
      const y = inUpper ? stepY + 1.0 - rule.s[k] : rule.s[k];
      lower.atCellPoint(0, x, y);
      upper.atCellPoint(1, x - stepX, y - stepY);
      const weight = rule.weight[k] * grid.hx * grid.hy;
      this.addJumps(edge * EDGE_ENTRIES, 9, lower.value, upper.value, VELOCITY_NODE, edge, weight);
      this.addJumps(edge * EDGE_ENTRIES + VELOCITY_ENTRIES, 4, lower.linear, upper.linear, PRESSURE_NODE, edge, weight);
    }
  }

  private addJumps(
    start: i32,
    size: i32,
    lower: StaticArray<f64>,
    upper: StaticArray<f64>,
    nodes: StaticArray<i32>,
    edge: i32,
    weight: f64,
  ): void {
    const jump = new StaticArray<f64>(size);
    for (let k = 0; k < lower.length; k++) {
      jump[k] += lower[k];
      jump[nodes[edge * lower.length + k]] -= upper[k];
    }
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) this.matrices[start + packedEntries(i) + j] += weight * jump[i] * jump[j];
    }
  }
}
