import { CutMesh } from "../cut/cut-mesh";
import { Rule } from "../mesh/rules";
import { V } from "../support/lanes";
import { allocate } from "../support/memory";
import { Meter } from "../support/meter";
import { combine } from "../support/vectors";
import { Coefficients } from "./coefficients";
import { Limiter } from "./limiter";
import { Quadratics } from "./quadratics";
import { TrianglePair } from "./triangle-pair";

/** The volume integrals of the residual, convection included, without a matrix and two triangles at a time. */
export class VolumeResidual {
  /** inertia·u − source at the nodes. */
  private readonly acceleration: StaticArray<f64>;
  private readonly pair: TrianglePair = new TrianglePair();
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
    const whole = mesh.wholeRule;
    let waiting = -1;
    for (let triangle = 0; triangle < mesh.kind.length; triangle++) {
      if (!mesh.isFluid(triangle)) continue;
      if (waiting >= 0) this.addPair(waiting, triangle, whole, whole.weight, 0, 0, x, residual);
      waiting = waiting < 0 ? triangle : -1;
    }
    if (waiting >= 0) this.addPair(waiting, waiting, whole, whole.weight, 0, 0, x, residual);
    const fitted = mesh.fitted.rule;
    for (let k = 0; k < mesh.cut.length; k += 2) {
      const next = min(k + 1, mesh.cut.length - 1);
      this.addPair(
        mesh.cut[k],
        mesh.cut[next],
        fitted,
        mesh.fitted.weights.data,
        k * fitted.count,
        next * fitted.count,
        x,
        residual,
      );
    }
    Meter.work += 4000.0 * f64(grid.plane + 3 * mesh.cut.length);
  }

  /** The two triangles' weights for the rule's points start at `weightsA` and `weightsB`. One given twice counts once. */
  private addPair(
    a: i32,
    b: i32,
    rule: Rule,
    weights: StaticArray<f64>,
    weightsA: i32,
    weightsB: i32,
    x: StaticArray<f64>,
    residual: StaticArray<f64>,
  ): void {
    const grid = this.mesh.grid;
    const pair = this.pair;
    pair.select(grid, a, b);
    const u = this.u;
    const v = this.v;
    const accelerationX = this.accelerationX;
    const accelerationY = this.accelerationY;
    const sumsX = this.sumsX;
    const sumsY = this.sumsY;
    u.gather(x, pair, 0);
    v.gather(x, pair, 6);
    accelerationX.gather(this.acceleration, pair, 0);
    accelerationY.gather(this.acceleration, pair, 6);
    sumsX.clear();
    sumsY.clear();
    const p0 = pair.read(x, 12);
    const pr = V.sub(pair.read(x, 13), p0);
    const ps = V.sub(pair.read(x, 14), p0);

    const sx = V.mul(V.of(1.0 / grid.hx), TrianglePair.signs(grid, a, b, 1));
    const sy = V.mul(V.of(1.0 / grid.hy), TrianglePair.signs(grid, a, b, 2));
    const mu = V.add(V.of(this.coefficients.viscosity), f64x2(this.limiter.added[a >> 1], this.limiter.added[b >> 1]));
    const twiceMu = V.add(mu, mu);
    const rho = V.of(this.coefficients.convection);
    const skew = V.of(this.coefficients.skew);
    const area = V.mul(f64x2(1.0, f64(i32(a != b))), V.of(-grid.hx * grid.hy));
    let mass = V.of(0.0);
    let massR = mass;
    let massS = mass;
    for (let q = 0; q < rule.count; q++) {
      const r = V.of(rule.r[q]);
      const s = V.of(rule.s[q]);
      const weight = V.mul(area, f64x2(weights[weightsA + q], weights[weightsB + q]));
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
    sumsX.scatter(residual, pair, 0);
    sumsY.scatter(residual, pair, 6);
    pair.add(residual, 12, V.sub(mass, V.add(massR, massS)));
    pair.add(residual, 13, massR);
    pair.add(residual, 14, massS);
  }
}
