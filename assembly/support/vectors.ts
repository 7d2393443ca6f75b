import { V } from "./lanes";

// Lengths are multiples of four.

export function dot(a: StaticArray<f64>, b: StaticArray<f64>, length: i32): f64 {
  let even = V.of(0.0);
  let odd = even;
  for (let k = 0; k < length; k += 4) {
    even = V.plus(even, V.load(a, k), V.load(b, k));
    odd = V.plus(odd, V.load(a, k + 2), V.load(b, k + 2));
  }
  return V.sum(V.add(even, odd));
}

/** target = α·a + β·b */
export function combine(
  target: StaticArray<f64>,
  alpha: f64,
  a: StaticArray<f64>,
  beta: f64,
  b: StaticArray<f64>,
  length: i32,
): void {
  const alphas = V.of(alpha);
  const betas = V.of(beta);
  for (let k = 0; k < length; k += 4) {
    V.store(target, k, V.dot(alphas, V.load(a, k), betas, V.load(b, k)));
    V.store(target, k + 2, V.dot(alphas, V.load(a, k + 2), betas, V.load(b, k + 2)));
  }
}
