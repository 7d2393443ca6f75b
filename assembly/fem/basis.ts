import { flipped, Grid } from "../mesh/grid";

/** The shape functions of one triangle at one point. Velocity nodes are the vertices, then edges 01, 12 and 20. */
export class Basis {
  readonly linear: StaticArray<f64> = new StaticArray<f64>(3);
  readonly value: StaticArray<f64> = new StaticArray<f64>(6);
  readonly dx: StaticArray<f64> = new StaticArray<f64>(6);
  readonly dy: StaticArray<f64> = new StaticArray<f64>(6);
  private triangle: i32 = 0;

  constructor(private readonly grid: Grid) {}

  /** At a point measured in cells from the corner of the triangle's cell. */
  atCellPoint(triangle: i32, x: f64, y: f64): void {
    const shape = this.grid.shape[triangle];
    this.at(triangle, flipped(x, shape & 1), flipped(y, shape & 2));
  }

  at(triangle: i32, r: f64, s: f64): void {
    this.triangle = triangle;
    this.inShape(this.grid.shape[triangle], r, s);
  }

  /** For any triangle of this shape: enough for the shape functions, but not to read a flow. */
  inShape(shape: i32, r: f64, s: f64): void {
    const o = 1.0 - r - s;
    this.linear[0] = o;
    this.linear[1] = r;
    this.linear[2] = s;
    const sx = (shape & 1 ? -1.0 : 1.0) / this.grid.hx;
    const sy = (shape & 2 ? -1.0 : 1.0) / this.grid.hy;
    this.set(0, o * (2.0 * o - 1.0), sx * (1.0 - 4.0 * o), sy * (1.0 - 4.0 * o));
    this.set(1, r * (2.0 * r - 1.0), sx * (4.0 * r - 1.0), 0.0);
    this.set(2, s * (2.0 * s - 1.0), 0.0, sy * (4.0 * s - 1.0));
    this.set(3, 4.0 * o * r, sx * 4.0 * (o - r), -sy * 4.0 * r);
    this.set(4, 4.0 * r * s, sx * 4.0 * s, sy * 4.0 * r);
    this.set(5, 4.0 * s * o, -sx * 4.0 * s, sy * 4.0 * (o - s));
  }

  /** A velocity component of `x` (0 or 1) or its derivative: `shapes` is `value`, `dx` or `dy`. */
  velocity(x: StaticArray<f64>, component: i32, shapes: StaticArray<f64>): f64 {
    let sum = 0.0;
    for (let k = 0; k < 6; k++) sum += shapes[k] * x[this.grid.dof(this.triangle, 6 * component + k)];
    return sum;
  }

  pressure(x: StaticArray<f64>): f64 {
    let sum = 0.0;
    for (let k = 0; k < 3; k++) sum += this.linear[k] * x[this.grid.dof(this.triangle, 12 + k)];
    return sum;
  }

  @inline private set(k: i32, value: f64, dx: f64, dy: f64): void {
    this.value[k] = value;
    this.dx[k] = dx;
    this.dy[k] = dy;
  }
}
