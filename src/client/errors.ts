/** The place that solves could not be reached, or would not take a valid request. */
export class ServiceError extends Error {
  override readonly name: string = "ServiceError";
  /** The HTTP status, if there was an answer. */
  readonly status?: number;
  /** The same request may succeed later. */
  readonly retryable: boolean;
  /** From `Retry-After`. */
  readonly retryAfterMs?: number;

  constructor(
    message: string,
    options: { status?: number; retryable?: boolean; retryAfterMs?: number; cause?: unknown } = {},
  ) {
    super(message, { cause: options.cause });
    this.status = options.status;
    this.retryable = options.retryable ?? false;
    this.retryAfterMs = options.retryAfterMs;
  }
}
