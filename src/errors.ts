/** One fault in what the user gave. */
export interface InputIssue {
  /** Dotted path of the key at fault, such as `bodies.0.shape.radius`; empty for the whole input. */
  readonly path: string;
  /** What is wrong, and the cure. */
  readonly message: string;
}

/** Bad input: exit code 2, or HTTP 4xx. */
export class InputError extends Error {
  override readonly name: string = "InputError";
  readonly issues: readonly InputIssue[];

  constructor(issues: readonly InputIssue[]) {
    super(issues.map(({ path, message }) => (path ? `${path}: ${message}` : message)).join("\n"));
    this.issues = issues;
  }

  static at(path: string, message: string): InputError {
    return new InputError([{ path, message }]);
  }
}

/** Why a solve stopped, as results and problem documents carry it. */
export interface Failure {
  readonly code: string;
  /** When and why, and the cure. */
  readonly message: string;
  /** The last time that was reached. */
  readonly time: number;
}

/** A valid scene that could not be solved: exit code 1, or HTTP 422. The steps already done stay valid. */
export class SolveError extends Error implements Failure {
  override readonly name: string = "SolveError";
  readonly code: string;
  readonly time: number;

  constructor({ code, message, time }: Failure) {
    super(message);
    this.code = code;
    this.time = time;
  }
}
