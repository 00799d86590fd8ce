import { inspect } from 'node:util';
import { ZodError } from 'zod';
import { toProblem } from '../api/problem.js';
import { ExplainedError } from '../errors.js';

/** One line for what a user can mend, and the whole stack for what only we can. */
export function describeFailure(error: unknown): string {
  if (error instanceof ZodError) return toProblem(error).detail;
  const isSystemError = error instanceof Error && 'syscall' in error;
  return error instanceof ExplainedError || isSystemError ? error.message : inspect(error);
}
