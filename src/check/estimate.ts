import type { Estimate } from "./types.ts";

/** Assumed, not fitted: forces on cut meshes do not converge monotonically, so three of them give no usable order. */
const ORDER = 2;
/** Enough to cover an error that falls only at first order, as it does at a sharp corner. */
const SAFETY = 1.5;

/**
 * Bounds the error of `values[own]` by its distance from the finest value, plus the error of that value.
 * Each other mesh gives a Richardson estimate of the latter. Taking the largest guards against two meshes that
 * agree by chance. `refinements` are the meshes' cells per length, in any unit and ascending.
 */
export function estimateError(values: readonly number[], refinements: readonly number[], own: number): Estimate {
  const finest = values.length - 1;
  const distance = (mesh: number): number => Math.abs(values[mesh] - values[finest]);
  const finestError = Math.max(
    ...refinements.slice(0, finest).map((level, mesh) => distance(mesh) / ((refinements[finest] / level) ** ORDER - 1)),
  );
  return { value: values[own], error: SAFETY * (distance(own) + finestError), values };
}
