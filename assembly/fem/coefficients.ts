import { Grid } from "../mesh/grid";

/** The numbers in the weak form. */
export class Coefficients {
  viscosity: f64 = 1.0;
  /** The density over the time step, times the time scheme's leading weight; zero in a steady flow. */
  inertia: f64 = 0.0;
  /**
   * The density times a uniform stream. Convection by it is the same in every cell, so shared fronts can hold it.
   * Only the matrix has it: it changes how fast the iteration gets to the solution, not where.
   */
  streamX: f64 = 0.0;
  streamY: f64 = 0.0;
  /** The density, or zero for Stokes flow. */
  convection: f64 = 0.0;
  /** The share of (div u)·u added to (u·∇)u. A half conserves energy. */
  skew: f64 = 0.0;
  /** The viscosity that scales the stabilising terms. */
  effectiveViscosity: f64 = 1.0;
  /** The cell size that scales them. */
  h: f64 = 1.0;
  gamma0: f64 = 0.0;
  multiplierDegree: i32 = 1;
  ghostVelocity: f64 = 0.0;
  ghostPressure: f64 = 0.0;

  get hasStream(): bool {
    return this.streamX != 0.0 || this.streamY != 0.0;
  }

  /** The rough size of a velocity's diagonal entry. */
  velocityScale(grid: Grid): f64 {
    return this.viscosity + 0.02 * this.inertia * grid.hx * grid.hy;
  }
}
