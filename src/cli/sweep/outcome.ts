import { ServiceError } from "../../client/errors.ts";
import { type Failure, InputError, SolveError } from "../../errors.ts";
import type { Result } from "../../solver/result.ts";
import { INVALID_INPUT } from "../exit.ts";
import { type Place, resultOf } from "../place.ts";

/** What one value gives: a result, which may hold a failure, or a failure alone if no solve could start. */
export type Outcome = Result | { readonly failure: Failure };

export const hasResult = (outcome: Outcome): outcome is Result => "bodies" in outcome;

export function failureOf(error: unknown): Outcome {
  if (error instanceof SolveError) return { failure: { code: error.code, message: error.message, time: error.time } };
  const message = error instanceof Error ? error.message : String(error);
  const code =
    error instanceof InputError ? INVALID_INPUT : error instanceof ServiceError ? "service-error" : "internal-error";
  return { failure: { code, message, time: 0 } };
}

export async function solveValue(place: Place, scene: unknown, signal?: AbortSignal): Promise<Result> {
  return resultOf(place.start(scene, { frames: false, signal }));
}
