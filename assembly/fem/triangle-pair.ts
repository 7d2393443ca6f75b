import { Grid, TRIANGLE_DOFS } from "../mesh/grid";
import { V } from "../support/lanes";

/** The six nodes of each triangle of the pair that was last selected. */
const nodes: StaticArray<i32> = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

/** Two triangles, one in each SIMD lane. */
export class TrianglePair {
  /** What turns a derivative along a triangle's first and second legs into one by x and by y. */
  perX: v128 = V.of(0.0);
  perY: v128 = V.of(0.0);
  /** The area of a cell. A triangle that is given twice has none in its second lane, and so counts once. */
  cellArea: v128 = V.of(0.0);
  /** For each shape, its `perX` and its `perY`. */
  private readonly scales: StaticArray<f64> = new StaticArray<f64>(8);

  constructor(private readonly grid: Grid) {
    for (let k = 0; k < 8; k += 2) {
      this.scales[k] = (k & 2 ? -1.0 : 1.0) / grid.hx;
      this.scales[k + 1] = (k & 4 ? -1.0 : 1.0) / grid.hy;
    }
  }

  @inline select(a: i32, b: i32): void {
    const grid = this.grid;
    const offsets = grid.offsets;
    const shapeA = i32(grid.shape[a]);
    const shapeB = i32(grid.shape[b]);
    for (let k = 0; k < 6; k++) {
      nodes[k] = (a >> 1) + offsets[shapeA * TRIANGLE_DOFS + k];
      nodes[k + 6] = (b >> 1) + offsets[shapeB * TRIANGLE_DOFS + k];
    }
    const scalesA = V.load(this.scales, 2 * shapeA);
    const scalesB = V.load(this.scales, 2 * shapeB);
    this.perX = V.firsts(scalesA, scalesB);
    this.perY = V.seconds(scalesA, scalesB);
    this.cellArea = f64x2(grid.hx * grid.hy, a == b ? 0.0 : grid.hx * grid.hy);
  }

  /** At one of the six nodes, the field whose planes start at `shift`. */
  @inline read(vector: StaticArray<f64>, node: i32, shift: i32): v128 {
    return f64x2(vector[nodes[node] + shift], vector[nodes[node + 6] + shift]);
  }

  @inline add(vector: StaticArray<f64>, node: i32, shift: i32, values: v128): void {
    const a = nodes[node] + shift;
    const b = nodes[node + 6] + shift;
    vector[a] += f64x2.extract_lane(values, 0);
    vector[b] += f64x2.extract_lane(values, 1);
  }
}
