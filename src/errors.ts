/**
 * A failure that its message explains to a user. The API shows it, the CLI prints it without a
 * stack, and a job that throws it is not retried, unless it is an `UnavailableError`.
 */
export class ExplainedError extends Error {
  /** The HTTP status. */
  readonly status: number = 422;
  /** A stable name that programs can test for. */
  readonly code: string = 'unprocessable';
}

export class InvalidInputError extends ExplainedError {
  override readonly status = 400;
  override readonly code = 'invalid-input';
  readonly field: string;

  /** The message reads `field: problem`. */
  constructor(field: string, problem: string, options?: ErrorOptions) {
    super(`${field}: ${problem}`, options);
    this.field = field;
  }
}

export class UnauthorizedError extends ExplainedError {
  override readonly status = 401;
  override readonly code = 'unauthorized';
}

export class ForbiddenError extends ExplainedError {
  override readonly status = 403;
  override readonly code = 'forbidden';
}

export class NotFoundError extends ExplainedError {
  override readonly status = 404;
  override readonly code = 'not-found';
}

export class ConflictError extends ExplainedError {
  override readonly status = 409;
  override readonly code = 'conflict';
}

export class TooLargeError extends ExplainedError {
  override readonly status = 413;
  override readonly code = 'too-large';
}

export class NotEnoughDataError extends ExplainedError {
  override readonly code = 'not-enough-data';
}

export class NoModelError extends ExplainedError {
  override readonly status = 503;
  override readonly code = 'no-model';
}

/** Something that we depend on is away, and the same request may work later. */
export class UnavailableError extends ExplainedError {
  override readonly status = 503;
  override readonly code = 'unavailable';
}

export function messageOf(error: unknown): string {
  // A refused connection to a name with several addresses has an empty message of its own.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
