import type { Result } from "../solver/result.ts";

/** The result of a run from those of two stretches of it, in order. */
export function mergeResults(earlier: Result | undefined, later: Result): Result {
  if (!earlier) return later;
  const history = earlier.history.concat(later.history);
  const memoryBytes = Math.max(earlier.stats.memoryBytes, later.stats.memoryBytes);
  // A stretch without a step has no solved flow to read surfaces and probes from.
  const { bodies, probes } = later.history.length === 0 && earlier.history.length > 0 ? earlier : later;
  return { ...later, bodies, probes, history, stats: { ...later.stats, steps: history.length, memoryBytes } };
}
