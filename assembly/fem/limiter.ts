import { CutMesh } from "../cut/cut-mesh";
import { V } from "../support/lanes";
import { allocate } from "../support/memory";
import { Coefficients } from "./coefficients";

/**
 * Keeps an unresolved flow bounded. A cell's Reynolds number is ρ·h·δu/μ, with δu the spread of the velocity over
 * it. Where that passes a ceiling, viscosity is added to bring it back. A resolved flow gets none, in any frame.
 */
export class Limiter {
  /** For each cell. */
  readonly added: StaticArray<f64>;
  /** The greatest Reynolds number of a cell, before limiting. */
  peak: f64 = 0.0;

  constructor(
    private readonly mesh: CutMesh,
    private readonly coefficients: Coefficients,
  ) {
    this.added = allocate<f64>(mesh.grid.plane);
  }

  /** Cut cells get none: their virtual nodes overstate the spread, and the ghost penalty holds them. */
  update(x: StaticArray<f64>, ceiling: f64): void {
    const mesh = this.mesh;
    const grid = mesh.grid;
    const viscosity = V.of(this.coefficients.viscosity);
    const scale = V.of(this.coefficients.convection * sqrt(grid.hx * grid.hy));
    const inverseCeiling = V.of(1.0 / ceiling);
    let peak = V.of(0.0);
    for (let cell = 0; cell < grid.ny * grid.stride; cell += 2) {
      const alongX = this.spread(x, cell);
      const alongY = this.spread(x, cell + grid.nodeCount);
      const whole = f64x2(f64(i32(mesh.isWholeCell(cell))), f64(i32(mesh.isWholeCell(cell + 1))));
      const transport = V.mul(V.mul(scale, whole), f64x2.sqrt(V.dot(alongX, alongX, alongY, alongY)));
      peak = f64x2.pmax(peak, transport);
      V.store(this.added, cell, f64x2.pmax(V.of(0.0), V.sub(V.mul(transport, inverseCeiling), viscosity)));
    }
    this.peak = max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1)) / this.coefficients.viscosity;
  }

  /** Over the nine nodes of two neighbouring cells each, the first of which has its corner at `corner`. */
  @inline private spread(x: StaticArray<f64>, corner: i32): v128 {
    let low = V.load(x, corner);
    let high = low;
    for (let j = 0; j < 3; j++) {
      for (let i = 0; i < 3; i++) {
        const value = V.load(x, corner + this.mesh.grid.node(i, j));
        low = f64x2.pmin(low, value);
        high = f64x2.pmax(high, value);
      }
    }
    return V.sub(high, low);
  }
}
