import { Space } from "../mesh/space";
import { V } from "../support/lanes";
import { Quadratics } from "./quadratics";
import { TrianglePair } from "./triangle-pair";

/** What a quadrature over two triangles reads of a flow, and the sums that it makes for their velocities. */
export class PairFields {
  readonly pair: TrianglePair;
  readonly u: Quadratics = new Quadratics();
  readonly v: Quadratics = new Quadratics();
  readonly sourceX: Quadratics = new Quadratics();
  readonly sourceY: Quadratics = new Quadratics();
  readonly sumsX: Quadratics = new Quadratics();
  readonly sumsY: Quadratics = new Quadratics();
  /** The pressure at the right-angled corner, and its derivatives by r and by s. */
  p0: v128 = V.of(0.0);
  pr: v128 = V.of(0.0);
  ps: v128 = V.of(0.0);

  constructor(private readonly space: Space) {
    this.pair = new TrianglePair(space);
  }

  /** Reads the flow and the source in two triangles, and clears the sums. */
  @inline gather(a: i32, b: i32, x: StaticArray<f64>, source: StaticArray<f64>): void {
    const space = this.space;
    const pair = this.pair;
    pair.select(a, b);
    this.u.gather(x, pair, 0);
    this.v.gather(x, pair, space.nodeCount);
    this.sourceX.gather(source, pair, 0);
    this.sourceY.gather(source, pair, space.nodeCount);
    this.sumsX.clear();
    this.sumsY.clear();
    this.p0 = pair.read(x, 0, space.pressureStart);
    this.pr = V.sub(pair.read(x, 1, space.pressureStart), this.p0);
    this.ps = V.sub(pair.read(x, 2, space.pressureStart), this.p0);
  }

  @inline scatter(residual: StaticArray<f64>): void {
    this.sumsX.scatter(residual, this.pair, 0);
    this.sumsY.scatter(residual, this.pair, this.space.nodeCount);
  }
}
