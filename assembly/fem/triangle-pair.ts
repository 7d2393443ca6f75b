import { Grid, TRIANGLE_DOFS } from "../mesh/grid";

/** Two triangles, one in each SIMD lane. */
export class TrianglePair {
  private readonly dofs: StaticArray<i32> = new StaticArray<i32>(2 * TRIANGLE_DOFS);

  /** For each triangle, −1 if its shape has the bit `flip` and 1 if not. */
  @inline static signs(grid: Grid, a: i32, b: i32, flip: i32): v128 {
    return f64x2(grid.shape[a] & flip ? -1.0 : 1.0, grid.shape[b] & flip ? -1.0 : 1.0);
  }

  @inline select(grid: Grid, a: i32, b: i32): void {
    const dofs = this.dofs;
    const offsets = grid.offsets;
    const firstA = i32(grid.shape[a]) * TRIANGLE_DOFS;
    const firstB = i32(grid.shape[b]) * TRIANGLE_DOFS;
    for (let k = 0; k < TRIANGLE_DOFS; k++) {
      dofs[2 * k] = (a >> 1) + offsets[firstA + k];
      dofs[2 * k + 1] = (b >> 1) + offsets[firstB + k];
    }
  }

  @inline read(vector: StaticArray<f64>, local: i32): v128 {
    return f64x2(vector[this.dofs[2 * local]], vector[this.dofs[2 * local + 1]]);
  }

  @inline add(vector: StaticArray<f64>, local: i32, values: v128): void {
    const a = this.dofs[2 * local];
    const b = this.dofs[2 * local + 1];
    vector[a] += f64x2.extract_lane(values, 0);
    vector[b] += f64x2.extract_lane(values, 1);
  }
}
