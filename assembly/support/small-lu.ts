import { allocate } from "./memory";

/** LU factors, without pivoting, of a small positive definite matrix that can grow by a row and a column at a time. */
export class SmallLu {
  private entries: StaticArray<f64>;

  constructor(readonly capacity: i32) {
    this.entries = allocate<f64>(capacity * capacity);
  }

  @inline set(row: i32, column: i32, value: f64): void {
    this.entries[row * this.capacity + column] = value;
  }

  /** Factors row and column `k`, which have just been set up to the diagonal, and returns the pivot. */
  border(k: i32): f64 {
    const a = this.entries;
    const n = this.capacity;
    for (let j = 0; j < k; j++) {
      let lower = a[k * n + j];
      let upper = a[j * n + k];
      for (let m = 0; m < j; m++) {
        lower -= a[k * n + m] * a[m * n + j];
        upper -= a[j * n + m] * a[m * n + k];
      }
      a[k * n + j] = lower / a[j * n + j];
      a[j * n + k] = upper;
    }
    for (let m = 0; m < k; m++) a[k * n + k] -= a[k * n + m] * a[m * n + k];
    return a[k * n + k];
  }

  /** Solves with the first `size` rows and columns, in place. */
  solve(x: StaticArray<f64>, size: i32): void {
    const a = this.entries;
    const n = this.capacity;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++) x[i] -= a[i * n + j] * x[j];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let j = i + 1; j < size; j++) x[i] -= a[i * n + j] * x[j];
      x[i] /= a[i * n + i];
    }
  }
}
