import { CutMesh } from "../cut/cut-mesh";
import { V } from "../support/lanes";
import { List } from "../support/list";
import { allocate } from "../support/memory";
import { Meter } from "../support/meter";
import { Coefficients } from "./coefficients";
import { PairFields } from "./pair-fields";

/**
 * Streamline upwinding (Brooks and Hughes 1982): τ ∫ (u·∇v)·R, with R the whole residual of the momentum equation.
 * The large triangles of a graded mesh need it, or their wiggles travel upstream to the bodies. It comes with a bulk
 * viscosity ρτ|u|², since the pressure's equation alone leaves their divergence all but free. The exact flow feels
 * neither term, and τ is zero wherever viscosity outweighs convection between two nodes.
 */
export class Upwinding {
  /** For each triangle. They are held between updates, which keeps the equations polynomial. */
  readonly tau: StaticArray<f64>;
  readonly bulkViscosity: StaticArray<f64>;
  private readonly triangles: List<i32>;
  private readonly fields: PairFields;

  constructor(
    private readonly mesh: CutMesh,
    private readonly coefficients: Coefficients,
  ) {
    this.tau = allocate<f64>(mesh.space.capacity);
    this.bulkViscosity = allocate<f64>(mesh.space.capacity);
    this.triangles = new List<i32>(mesh.space.count);
    this.fields = new PairFields(mesh.space);
  }

  /** Cut triangles get none: their rules are not exact for it, and the fluid is slow there. */
  update(x: StaticArray<f64>): void {
    const space = this.mesh.space;
    const c = this.coefficients;
    this.triangles.length = 0;
    for (let triangle = 0; triangle < space.count; triangle++) {
      const speed = space.meanSpeed(x, triangle);
      const spacing = 0.5 * sqrt(space.shape[triangle].cellArea);
      const peclet = (c.convection * speed * spacing) / (2.0 * c.viscosity);
      const needed = peclet > 1.0 && this.mesh.isFluid(triangle);
      this.tau[triangle] = needed ? (spacing / (2.0 * speed)) * (1.0 - 1.0 / peclet) : 0.0;
      this.bulkViscosity[triangle] = c.convection * this.tau[triangle] * speed * speed;
      if (needed) this.triangles.push(triangle);
    }
    Meter.work += 300.0 * f64(space.count);
  }

  addResidual(x: StaticArray<f64>, source: StaticArray<f64>, residual: StaticArray<f64>): void {
    const triangles = this.triangles;
    const count = triangles.length;
    for (let k = 0; k < count; k += 2)
      this.addPair(triangles[k], triangles[min(k + 1, count - 1)], x, source, residual);
    Meter.work += 2500.0 * f64(count);
  }

  private addPair(a: i32, b: i32, x: StaticArray<f64>, source: StaticArray<f64>, residual: StaticArray<f64>): void {
    const space = this.mesh.space;
    const rule = this.mesh.wholeRule;
    const fields = this.fields;
    const pair = fields.pair;
    const u = fields.u;
    const v = fields.v;
    fields.gather(a, b, x, source);
    const mu = V.of(this.coefficients.viscosity);
    const rho = V.of(this.coefficients.convection);
    const constantX = V.minus(pair.byX(fields.pr, fields.ps), mu, u.laplacian(pair));
    const constantY = V.minus(pair.byY(fields.pr, fields.ps), mu, v.laplacian(pair));
    const tau = V.mul(pair.cellArea, f64x2(-this.tau[a], -this.tau[b]));
    const bulk = V.mul(pair.cellArea, f64x2(-this.bulkViscosity[a], -this.bulkViscosity[b]));
    for (let q = 0; q < rule.count; q++) {
      const r = V.of(rule.r[q]);
      const s = V.of(rule.s[q]);
      let weight = V.of(rule.weight[q]);
      const ur = u.byR(V.twice(r), s);
      const us = u.byS(r, V.twice(s));
      const vr = v.byR(V.twice(r), s);
      const vs = v.byS(r, V.twice(s));
      const speedX = u.at(r, s);
      const speedY = v.at(r, s);
      const speedR = pair.alongR(speedX, speedY);
      const speedS = pair.alongS(speedX, speedY);
      let divergence = V.add(pair.byX(ur, us), pair.byY(vr, vs));
      let missX = V.sub(V.plus(constantX, rho, V.dot(speedR, ur, speedS, us)), fields.sourceX.at(r, s));
      let missY = V.sub(V.plus(constantY, rho, V.dot(speedR, vr, speedS, vs)), fields.sourceY.at(r, s));
      if (space.grid.isRevolved) {
        weight = V.mul(weight, pair.revolve(a, b, rule.r[q], rule.s[q]));
        const hoopStrain = V.dot(pair.hoopX, speedX, pair.hoopY, speedY);
        const byR = pair.alongR(pair.hoopX, pair.hoopY);
        const byS = pair.alongS(pair.hoopX, pair.hoopY);
        divergence = V.add(divergence, hoopStrain);
        missX = V.minus(missX, mu, V.minus(V.dot(byR, ur, byS, us), pair.hoopX, hoopStrain));
        missY = V.minus(missY, mu, V.minus(V.dot(byR, vr, byS, vs), pair.hoopY, hoopStrain));
      }
      const pushX = V.mul(V.mul(weight, tau), missX);
      const pushY = V.mul(V.mul(weight, tau), missY);
      const swell = V.mul(V.mul(weight, bulk), divergence);
      const outX = V.mul(swell, pair.hoopX);
      const outY = V.mul(swell, pair.hoopY);
      fields.sumsX.test(r, s, outX, V.dot(pushX, speedR, swell, pair.rx), V.dot(pushX, speedS, swell, pair.sx));
      fields.sumsY.test(r, s, outY, V.dot(pushY, speedR, swell, pair.ry), V.dot(pushY, speedS, swell, pair.sy));
    }
    fields.scatter(residual);
  }
}
