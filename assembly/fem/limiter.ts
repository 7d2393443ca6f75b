import { CutMesh } from "../cut/cut-mesh";
import { V } from "../support/lanes";
import { allocate } from "../support/memory";
import { Coefficients } from "./coefficients";

/**
 * Keeps an unresolved flow bounded. A triangle's Reynolds number is ρ·h·δu/μ, with δu the spread of the velocity over
 * it. Where that passes a ceiling, viscosity is added to bring it back. A resolved flow gets none, in any frame.
 */
export class Limiter {
  /** One plane for the lower triangles and one for the upper. */
  readonly added: StaticArray<f64>;
  /** The greatest Reynolds number of a triangle, before limiting. */
  peak: f64 = 0.0;

  constructor(
    private readonly mesh: CutMesh,
    private readonly coefficients: Coefficients,
  ) {
    this.added = allocate<f64>(2 * mesh.grid.plane);
  }

  addedViscosity(triangle: i32): f64 {
    return this.added[(triangle & 1) * this.mesh.grid.plane + (triangle >> 1)];
  }

  /** Cut triangles get none: their virtual nodes overstate the spread, and the ghost penalty holds them. */
  update(x: StaticArray<f64>, ceiling: f64): void {
    const mesh = this.mesh;
    const grid = mesh.grid;
    const viscosity = V.of(this.coefficients.viscosity);
    const scale = V.of(this.coefficients.convection * sqrt(grid.hx * grid.hy));
    const inverseCeiling = V.of(1.0 / ceiling);
    let peak = V.of(0.0);
    for (let upper = 0; upper < 2; upper++) {
      for (let cell = 0; cell < grid.ny * grid.stride; cell += 2) {
        const triangle = 2 * cell + upper;
        const alongX = this.spread(x, triangle, 0);
        const alongY = this.spread(x, triangle, 6);
        const whole = f64x2(f64(i32(mesh.isFluid(triangle))), f64(i32(mesh.isFluid(triangle + 2))));
        const transport = V.mul(V.mul(scale, whole), f64x2.sqrt(V.dot(alongX, alongX, alongY, alongY)));
        peak = f64x2.pmax(peak, transport);
        const missing = V.sub(V.mul(transport, inverseCeiling), viscosity);
        V.store(this.added, upper * grid.plane + cell, f64x2.pmax(V.of(0.0), missing));
      }
    }
    this.peak = max(f64x2.extract_lane(peak, 0), f64x2.extract_lane(peak, 1)) / this.coefficients.viscosity;
  }

  @inline private spread(x: StaticArray<f64>, triangle: i32, first: i32): v128 {
    let low = V.load(x, this.mesh.grid.dof(triangle, first));
    let high = low;
    for (let k = 1; k < 6; k++) {
      const value = V.load(x, this.mesh.grid.dof(triangle, first + k));
      low = f64x2.pmin(low, value);
      high = f64x2.pmax(high, value);
    }
    return V.sub(high, low);
  }
}
