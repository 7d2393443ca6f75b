/** Errors as RFC 9457 problem documents. */

import { InputError, type InputIssue, SolveError } from "../src/errors.ts";

export const PROBLEM_TYPE = "application/problem+json";

export const PROBLEMS = {
  "bad-request": { status: 400, title: "The request cannot be read" },
  unauthorized: { status: 401, title: "A key is needed" },
  "not-found": { status: 404, title: "There is nothing at this address" },
  "method-not-allowed": { status: 405, title: "The route does not take this method" },
  timeout: { status: 408, title: "The body did not arrive in time" },
  "body-too-large": { status: 413, title: "The body is too large" },
  "unsupported-encoding": { status: 415, title: "The body must not be compressed" },
  "invalid-input": { status: 422, title: "The request is not valid" },
  "over-limit": { status: 422, title: "The scene is over this server's limits" },
  "solve-failed": { status: 422, title: "The solve failed" },
  "rate-limited": { status: 429, title: "Too many requests" },
  busy: { status: 429, title: "The server is busy" },
  internal: { status: 500, title: "The server failed" },
} as const;

export type ProblemCode = keyof typeof PROBLEMS;

export class Problem extends Error {
  override readonly name: string = "Problem";
  readonly code: ProblemCode;
  readonly issues?: readonly InputIssue[];
  readonly headers: Readonly<Record<string, string>>;

  constructor(code: ProblemCode, cause: string | InputError, headers: Record<string, string> = {}) {
    super(typeof cause === "string" ? cause : cause.message);
    this.code = code;
    this.issues = typeof cause === "string" ? undefined : cause.issues;
    this.headers = headers;
  }

  get status(): number {
    return PROBLEMS[this.code].status;
  }

  document(): object {
    const { code, status, message: detail, issues } = this;
    return { type: `/api/v1/docs#${code}`, title: PROBLEMS[code].title, status, code, detail, issues };
  }

  response(): Response {
    const headers = { "content-type": PROBLEM_TYPE, ...this.headers };
    return new Response(JSON.stringify(this.document()), { status: this.status, headers });
  }
}

export const busy = (): Problem =>
  new Problem("busy", "Other solves are using all the memory. Try again shortly.", { "retry-after": "5" });

/** `sceneKey` is where the scene lies in the request, so that paths start from the body's root. */
export function inputProblem({ issues }: InputError, sceneKey = ""): Problem {
  const placed = issues.map(({ path, message }) => ({
    path: path === "state" ? path : [sceneKey, path].filter(Boolean).join("."),
    message,
  }));
  const overLimit = issues.some(({ message }) => message.includes("over the limit of"));
  return new Problem(overLimit ? "over-limit" : "invalid-input", new InputError(placed));
}

export function problemOf(error: unknown, sceneKey?: string): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InputError) return inputProblem(error, sceneKey);
  if (error instanceof SolveError)
    return new Problem(error.code === "out-of-memory" ? "over-limit" : "solve-failed", error.message);
  console.error(error);
  return new Problem("internal", "This is a fault in Cutwater, not in the request. Other requests are unaffected.");
}
