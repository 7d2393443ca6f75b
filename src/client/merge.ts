import type { Result } from "../solver/result.ts";

/** The result of a run from those of two stretches of it, in order. */
export function mergeResults(earlier: Result | undefined, later: Result): Result {
  if (!earlier) return later;
  const history = earlier.history.concat(later.history);
  const memoryBytes = Math.max(earlier.stats.memoryBytes, later.stats.memoryBytes);
  return { ...later, history, stats: { ...later.stats, steps: history.length, memoryBytes } };
}
