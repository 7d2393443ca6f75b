import { CutMesh } from "../cut/cut-mesh";
import { TRIANGLE_DOFS } from "../mesh/grid";
import { Rule, sevenPointRule } from "../mesh/rules";
import { V } from "../support/lanes";
import { allocate } from "../support/memory";
import { Meter } from "../support/meter";
import { combine } from "../support/vectors";
import { Coefficients } from "./coefficients";
import { Limiter } from "./limiter";
import { Quadratics } from "./quadratics";

/** The volume integrals of the residual, convection included, without a matrix and two neighbouring cells at a time. */
export class VolumeResidual {
  private readonly wholeRule: Rule = sevenPointRule();
  /** inertia·u − source at the nodes. */
  private readonly acceleration: StaticArray<f64>;
  private readonly u: Quadratics = new Quadratics();
  private readonly v: Quadratics = new Quadratics();
  private readonly accelerationX: Quadratics = new Quadratics();
  private readonly accelerationY: Quadratics = new Quadratics();
  private readonly sumsX: Quadratics = new Quadratics();
  private readonly sumsY: Quadratics = new Quadratics();

  constructor(
    private readonly mesh: CutMesh,
    private readonly coefficients: Coefficients,
    private readonly limiter: Limiter,
  ) {
    this.acceleration = allocate<f64>(mesh.grid.pressureStart);
  }

  /** residual += ∫ (source − inertia·u − convection)·v − σ(u, p):∇v + q div u, with `source` given at the nodes. */
  add(x: StaticArray<f64>, source: StaticArray<f64>, residual: StaticArray<f64>): void {
    const mesh = this.mesh;
    const grid = mesh.grid;
    combine(this.acceleration, this.coefficients.inertia, x, -1.0, source, grid.pressureStart);
    for (let upper = 0; upper < 2; upper++) {
      for (let cell = 0; cell < grid.ny * grid.stride; cell += 2) {
        const first = i32(mesh.isFluid(2 * cell + upper));
        const second = i32(mesh.isFluid(2 * cell + 2 + upper));
        if (first | second) this.addPair(cell, upper, this.wholeRule, f64x2(f64(first), f64(second)), x, residual);
      }
    }
    for (let k = 0; k < mesh.cut.length; k++) {
      this.addPair(mesh.cut[k] >> 1, mesh.cut[k] & 1, mesh.fitted.select(k), f64x2(1.0, 0.0), x, residual);
    }
    Meter.work += 4000.0 * f64(grid.plane + 3 * mesh.cut.length);
  }

  /** `present` is 1 in the lane of each triangle that counts, and 0 in the other. */
  private addPair(
    cell: i32,
    upper: i32,
    rule: Rule,
    present: v128,
    x: StaticArray<f64>,
    residual: StaticArray<f64>,
  ): void {
    const grid = this.mesh.grid;
    const offsets = grid.offsets;
    const first = upper * TRIANGLE_DOFS;
    const u = this.u;
    const v = this.v;
    const accelerationX = this.accelerationX;
    const accelerationY = this.accelerationY;
    const sumsX = this.sumsX;
    const sumsY = this.sumsY;
    u.gather(x, cell, offsets, first);
    v.gather(x, cell, offsets, first + 6);
    accelerationX.gather(this.acceleration, cell, offsets, first);
    accelerationY.gather(this.acceleration, cell, offsets, first + 6);
    sumsX.clear();
    sumsY.clear();
    const p0 = V.load(x, cell + offsets[first + 12]);
    const pr = V.sub(V.load(x, cell + offsets[first + 13]), p0);
    const ps = V.sub(V.load(x, cell + offsets[first + 14]), p0);

    const sx = V.of((upper ? -1.0 : 1.0) / grid.hx);
    const sy = V.of((upper ? -1.0 : 1.0) / grid.hy);
    const mu = V.add(V.of(this.coefficients.viscosity), V.load(this.limiter.added, upper * grid.plane + cell));
    const twiceMu = V.add(mu, mu);
    const rho = V.of(this.coefficients.convection);
    const skew = V.of(this.coefficients.skew);
    const area = V.mul(present, V.of(-grid.hx * grid.hy));
    let mass = V.of(0.0);
    let massR = mass;
    let massS = mass;
    for (let q = 0; q < rule.count; q++) {
      const r = V.of(rule.r[q]);
      const s = V.of(rule.s[q]);
      const weight = V.mul(area, V.of(rule.weight[q]));
      const ux = V.mul(sx, u.byR(V.add(r, r), s));
      const uy = V.mul(sy, u.byS(r, V.add(s, s)));
      const vx = V.mul(sx, v.byR(V.add(r, r), s));
      const vy = V.mul(sy, v.byS(r, V.add(s, s)));
      const divergence = V.add(ux, vy);
      const dilation = V.mul(weight, divergence);
      mass = V.sub(mass, dilation);
      massR = V.minus(massR, dilation, r);
      massS = V.minus(massS, dilation, s);

      const fluxX = V.mul(rho, u.at(r, s));
      const fluxY = V.mul(rho, v.at(r, s));
      const spreading = V.mul(skew, divergence);
      const fx = V.add(accelerationX.at(r, s), V.dot(fluxX, V.add(ux, spreading), fluxY, uy));
      const fy = V.add(accelerationY.at(r, s), V.dot(fluxX, vx, fluxY, V.add(vy, spreading)));
      const p = V.plus(V.plus(p0, pr, r), ps, s);
      const shear = V.mul(mu, V.add(uy, vx));
      const weightX = V.mul(weight, sx);
      const weightY = V.mul(weight, sy);
      sumsX.test(r, s, V.mul(weight, fx), V.mul(weightX, V.sub(V.mul(twiceMu, ux), p)), V.mul(weightY, shear));
      sumsY.test(r, s, V.mul(weight, fy), V.mul(weightX, shear), V.mul(weightY, V.sub(V.mul(twiceMu, vy), p)));
    }
    sumsX.scatter(residual, cell, offsets, first);
    sumsY.scatter(residual, cell, offsets, first + 6);
    V.addTo(residual, cell + offsets[first + 12], V.sub(mass, V.add(massR, massS)));
    V.addTo(residual, cell + offsets[first + 13], massR);
    V.addTo(residual, cell + offsets[first + 14], massS);
  }
}
