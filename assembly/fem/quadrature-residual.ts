import { CutMesh } from "../cut/cut-mesh";
import { V } from "../support/lanes";
import { Meter } from "../support/meter";
import { Coefficients } from "./coefficients";
import { Limiter } from "./limiter";
import { PairFields } from "./pair-fields";

/**
 * The integrals of `WholeResidual` where they have no closed form: over the fluid parts of the cut triangles, by their
 * fitted rules, and about an axis over the whole triangles too.
 */
export class QuadratureResidual {
  private readonly fields: PairFields;

  constructor(
    private readonly mesh: CutMesh,
    private readonly coefficients: Coefficients,
    private readonly limiter: Limiter,
  ) {
    this.fields = new PairFields(mesh.space);
  }

  add(x: StaticArray<f64>, source: StaticArray<f64>, residual: StaticArray<f64>): void {
    const mesh = this.mesh;
    const cut = mesh.cut;
    for (let k = 0; k < cut.length; k += 2) this.addPair(cut[k], cut[min(k + 1, cut.length - 1)], x, source, residual);
    Meter.work += 12000.0 * f64(cut.length);
    if (!mesh.space.grid.isRevolved) return;
    let waiting = -1;
    for (let triangle = 0; triangle < mesh.space.count; triangle++) {
      if (!mesh.isFluid(triangle)) continue;
      if (waiting >= 0) this.addPair(waiting, triangle, x, source, residual);
      waiting = waiting < 0 ? triangle : -1;
    }
    if (waiting >= 0) this.addPair(waiting, waiting, x, source, residual);
    Meter.work += 4000.0 * f64(mesh.space.count);
  }

  /** Both triangles are cut, or both are whole. */
  private addPair(a: i32, b: i32, x: StaticArray<f64>, source: StaticArray<f64>, residual: StaticArray<f64>): void {
    const mesh = this.mesh;
    const space = mesh.space;
    const c = this.coefficients;
    const isCut = mesh.isCut(a);
    const isRevolved = space.grid.isRevolved;
    const rule = isCut ? mesh.fitted.rule : mesh.wholeRule;
    const weights = isCut ? mesh.fitted.weights.data : rule.weight;
    const firstOfA = isCut ? mesh.index[a] * rule.count : 0;
    const firstOfB = isCut ? mesh.index[b] * rule.count : 0;
    const fields = this.fields;
    const pair = fields.pair;
    const u = fields.u;
    const v = fields.v;
    fields.gather(a, b, x, source);

    const added = this.limiter.added;
    const mu = isCut ? V.of(c.viscosity) : f64x2(c.viscosity + added[a], c.viscosity + added[b]);
    const bulk = isCut
      ? V.of(0.0)
      : f64x2(c.bulkViscosity(space.shape[a].scale), c.bulkViscosity(space.shape[b].scale));
    const twiceMu = V.twice(mu);
    const rho = V.of(c.convection);
    const skew = V.of(c.skew);
    const inertia = V.of(c.inertia);
    const area = f64x2.neg(pair.cellArea);
    let mass = V.of(0.0);
    let massR = mass;
    let massS = mass;
    for (let q = 0; q < rule.count; q++) {
      const r = V.of(rule.r[q]);
      const s = V.of(rule.s[q]);
      let weight = V.mul(area, f64x2(weights[firstOfA + q], weights[firstOfB + q]));
      const ur = u.byR(V.twice(r), s);
      const us = u.byS(r, V.twice(s));
      const vr = v.byR(V.twice(r), s);
      const vs = v.byS(r, V.twice(s));
      const ux = pair.byX(ur, us);
      const uy = pair.byY(ur, us);
      const vx = pair.byX(vr, vs);
      const vy = pair.byY(vr, vs);
      const speedX = u.at(r, s);
      const speedY = v.at(r, s);
      let divergence = V.add(ux, vy);
      let hoopStrain = V.of(0.0);
      if (isRevolved) {
        weight = V.mul(weight, pair.revolve(a, b, rule.r[q], rule.s[q]));
        hoopStrain = V.dot(pair.hoopX, speedX, pair.hoopY, speedY);
        divergence = V.add(divergence, hoopStrain);
      }
      const dilation = V.mul(weight, divergence);
      mass = V.sub(mass, dilation);
      massR = V.minus(massR, dilation, r);
      massS = V.minus(massS, dilation, s);

      const rate = V.plus(inertia, V.mul(rho, skew), divergence);
      let fx = V.sub(V.dot(rate, speedX, rho, V.dot(speedX, ux, speedY, uy)), fields.sourceX.at(r, s));
      let fy = V.sub(V.dot(rate, speedY, rho, V.dot(speedX, vx, speedY, vy)), fields.sourceY.at(r, s));
      const p = V.minus(V.plus(V.plus(fields.p0, fields.pr, r), fields.ps, s), bulk, divergence);
      if (isRevolved) {
        const hoopStress = V.sub(V.mul(twiceMu, hoopStrain), p);
        fx = V.plus(fx, pair.hoopX, hoopStress);
        fy = V.plus(fy, pair.hoopY, hoopStress);
      }
      const xx = V.mul(weight, V.sub(V.mul(twiceMu, ux), p));
      const xy = V.mul(weight, V.mul(mu, V.add(uy, vx)));
      const yy = V.mul(weight, V.sub(V.mul(twiceMu, vy), p));
      fields.sumsX.test(r, s, V.mul(weight, fx), pair.alongR(xx, xy), pair.alongS(xx, xy));
      fields.sumsY.test(r, s, V.mul(weight, fy), pair.alongR(xy, yy), pair.alongS(xy, yy));
    }
    fields.scatter(residual);
    pair.add(residual, 0, space.pressureStart, V.sub(mass, V.add(massR, massS)));
    pair.add(residual, 1, space.pressureStart, massR);
    pair.add(residual, 2, space.pressureStart, massS);
  }
}
