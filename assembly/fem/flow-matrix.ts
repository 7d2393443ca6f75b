import { CutMesh } from "../cut/cut-mesh";
import { TRIANGLE_DOFS as N, SHAPES } from "../mesh/grid";
import { Rule } from "../mesh/rules";
import { Blocks } from "../sparse/blocks";
import { MeshMatrix } from "../sparse/mesh-matrix";
import { V } from "../support/lanes";
import { allocate, clearArray, copyArray } from "../support/memory";
import { Meter } from "../support/meter";
import { Basis } from "./basis";
import { Coefficients } from "./coefficients";
import { Limiter } from "./limiter";

/** The matrix of a solve: Stokes or Oseen with inertia, alike in all whole cells, or the Jacobian at a flow. */
export class FlowMatrix extends MeshMatrix {
  /** For each velocity: what backflow adds to the diagonal of a Jacobian. */
  readonly backflow: StaticArray<f64>;
  /** For each vertex: whether a term on the diagonal holds its pressure. */
  private readonly anchored: StaticArray<bool>;
  private about: StaticArray<f64> | null = null;
  private readonly basis: Basis;
  private readonly wholeMatrices: Array<StaticArray<f64>> = [];
  private readonly local: StaticArray<f64> = new StaticArray<f64>(N * N);

  constructor(
    mesh: CutMesh,
    blocks: Blocks,
    private readonly coefficients: Coefficients,
    private readonly limiter: Limiter,
  ) {
    super(mesh, blocks);
    this.basis = new Basis(mesh.grid);
    this.backflow = allocate<f64>(mesh.grid.pressureStart);
    this.anchored = allocate<bool>(mesh.grid.plane);
    for (let shape = 0; shape < SHAPES; shape++) this.wholeMatrices.push(new StaticArray<f64>(N * N));
  }

  /** Readies the matrix for the present coefficients. With a flow, convection is linearised about it. */
  prepare(about: StaticArray<f64> | null): void {
    this.about = about;
    if (about) clearArray(this.backflow, this.backflow.length);
    clearArray(this.anchored, this.anchored.length);
    for (let shape = 0; shape < SHAPES; shape++)
      this.stokes(this.wholeMatrices[shape], shape, this.mesh.wholeRule, this.coefficients.viscosity);
  }

  /** Follows `prepare`. Takes away the freedom of a sealed region's pressure level, at one of its pressures. */
  anchor(dof: i32): void {
    this.anchored[dof - this.mesh.grid.pressureStart] = true;
  }

  isSymmetric(pristine: bool): bool {
    return !this.coefficients.hasStream && (pristine || !this.about);
  }

  wholeMatrix(triangle: i32): StaticArray<f64> {
    return this.wholeMatrices[this.mesh.grid.shape[triangle]];
  }

  triangleMatrix(triangle: i32): StaticArray<f64> {
    const mesh = this.mesh;
    const about = this.about;
    const cut = mesh.isCut(triangle);
    const shape = mesh.grid.shape[triangle];
    const whole = this.wholeMatrices[shape];
    if (!cut && !about) return whole;
    const rule = mesh.ruleOf(triangle);
    const added = about ? this.limiter.added[triangle >> 1] : 0.0;
    if (cut || added > 0.0) this.stokes(this.local, shape, rule, this.coefficients.viscosity + added);
    else copyArray(this.local, whole, N * N);
    if (about) this.addConvection(triangle, rule, about);
    Meter.work += 5000.0 * f64(rule.count);
    return this.local;
  }

  diagonal(dof: i32): f64 {
    const vertex = dof - this.mesh.grid.pressureStart;
    if (vertex < 0) return this.about ? this.backflow[dof] : 0.0;
    return vertex < this.anchored.length && this.anchored[vertex] ? this.expectedPivot(dof) : 0.0;
  }

  expectedPivot(dof: i32): f64 {
    const grid = this.mesh.grid;
    const scale = this.coefficients.velocityScale(grid);
    if (dof < grid.pressureStart) return scale;
    if (dof < grid.bodyStart) return (-0.1 * grid.hx * grid.hy) / scale;
    return (dof - grid.bodyStart) % 3 == 2 ? scale * grid.hx * grid.hy : scale;
  }

  /** ∫ 2μ D(u):D(v) + inertia·u·v − p div v − q div u */
  private stokes(a: StaticArray<f64>, shape: i32, rule: Rule, viscosity: f64): void {
    const basis = this.basis;
    const dx = basis.dx;
    const dy = basis.dy;
    const inertia = this.coefficients.inertia;
    clearArray(a, N * N);
    for (let q = 0; q < rule.count; q++) {
      basis.inShape(shape, rule.r[q], rule.s[q]);
      const weight = rule.weight[q] * this.mesh.grid.hx * this.mesh.grid.hy;
      for (let i = 0; i < 6; i++) {
        const vx = V.of(weight * viscosity * dx[i]);
        const vy = V.of(weight * viscosity * dy[i]);
        const v = V.of(weight * inertia * basis.value[i]);
        for (let j = 0; j < 6; j += 2) {
          const xx = V.mul(vx, V.load(dx, j));
          const yy = V.mul(vy, V.load(dy, j));
          const both = V.plus(V.add(xx, yy), v, V.load(basis.value, j));
          V.addTo(a, (i + 6) * N + j, V.mul(vx, V.load(dy, j)));
          if (j > i) continue;
          V.addTo(a, i * N + j, V.add(both, xx));
          V.addTo(a, (i + 6) * N + j + 6, V.add(both, yy));
        }
      }
      for (let k = 0; k < 3; k++) {
        const test = V.of(-weight * basis.linear[k]);
        for (let j = 0; j < 6; j += 2) {
          V.addTo(a, (12 + k) * N + j, V.mul(test, V.load(dx, j)));
          V.addTo(a, (12 + k) * N + j + 6, V.mul(test, V.load(dy, j)));
        }
      }
    }
    for (let i = 0; i < N; i++) for (let j = 0; j < i; j++) a[j * N + i] = a[i * N + j];
    if (!this.about && this.coefficients.hasStream) this.addStream(a, shape, rule);
  }

  /** Oseen's ρ ∫ (U·∇)u·v */
  private addStream(a: StaticArray<f64>, shape: i32, rule: Rule): void {
    const basis = this.basis;
    for (let q = 0; q < rule.count; q++) {
      basis.inShape(shape, rule.r[q], rule.s[q]);
      const weight = rule.weight[q] * this.mesh.grid.hx * this.mesh.grid.hy;
      for (let j = 0; j < 6; j++) {
        const carried = weight * (this.coefficients.streamX * basis.dx[j] + this.coefficients.streamY * basis.dy[j]);
        for (let i = 0; i < 6; i++) {
          a[i * N + j] += carried * basis.value[i];
          a[(i + 6) * N + j + 6] += carried * basis.value[i];
        }
      }
    }
  }

  /** The derivative of ρ ∫ ((u·∇)u + skew·(div u)·u)·v */
  private addConvection(triangle: i32, rule: Rule, about: StaticArray<f64>): void {
    const a = this.local;
    const basis = this.basis;
    const skew = this.coefficients.skew;
    for (let q = 0; q < rule.count; q++) {
      basis.at(triangle, rule.r[q], rule.s[q]);
      const weight = this.coefficients.convection * rule.weight[q] * this.mesh.grid.hx * this.mesh.grid.hy;
      const u = basis.velocity(about, 0, basis.value);
      const v = basis.velocity(about, 1, basis.value);
      const ux = basis.velocity(about, 0, basis.dx);
      const uy = basis.velocity(about, 0, basis.dy);
      const vx = basis.velocity(about, 1, basis.dx);
      const vy = basis.velocity(about, 1, basis.dy);
      for (let j = 0; j < 6; j++) {
        const shape = basis.value[j];
        const carried = u * basis.dx[j] + v * basis.dy[j] + skew * (ux + vy) * shape;
        const xx = carried + ux * shape + skew * u * basis.dx[j];
        const xy = uy * shape + skew * u * basis.dy[j];
        const yx = vx * shape + skew * v * basis.dx[j];
        const yy = carried + vy * shape + skew * v * basis.dy[j];
        for (let i = 0; i < 6; i++) {
          const test = weight * basis.value[i];
          a[i * N + j] += test * xx;
          a[i * N + j + 6] += test * xy;
          a[(i + 6) * N + j] += test * yx;
          a[(i + 6) * N + j + 6] += test * yy;
        }
      }
    }
  }
}
