import { STATUS_CODES } from 'node:http';
import { hasZodFastifySchemaValidationErrors } from 'fastify-type-provider-zod';
import { ZodError, z } from 'zod';
import { ExplainedError, InvalidInputError, messageOf } from '../errors.js';
import { isOutage } from '../store/is-outage.js';

/** A bad batch can have thousands of faults, and the first few show what is wrong. */
const FIELD_ERRORS_SHOWN = 10;

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    code: z.string().describe('A stable name for the kind of fault'),
    errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
    requestId: z.string().optional(),
  })
  .describe('An RFC 9457 problem document');

export type Problem = z.infer<typeof problemSchema>;
type FieldError = { field: string; message: string };

/** What a caller may learn of an error: the cause of their own faults, and nothing of ours. */
export function toProblem(error: unknown): Problem {
  if (error instanceof InvalidInputError) {
    return invalid([{ field: error.field, message: error.message.slice(error.field.length + 2) }]);
  }
  if (error instanceof ExplainedError) return problem(error.status, error.message, error.code);
  if (error instanceof ZodError) {
    return invalid(error.issues.map(({ path, message }) => ({ field: path.join('.') || 'input', message })));
  }
  if (hasZodFastifySchemaValidationErrors(error)) {
    const whole = `request ${error.validationContext}`;
    return invalid(
      error.validation.map(({ instancePath, message }) => ({
        field: instancePath.slice(1).replaceAll('/', '.') || whole,
        message: String(message),
      })),
    );
  }
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status >= 400 && status < 500) return problem(status, messageOf(error));
  if (isOutage(error))
    return problem(503, 'The database is not answering. Try again shortly.', 'unavailable');
  return problem(500, 'The server failed. Its log has the cause, under this request id.');
}

export function problem(status: number, detail: string, code?: string): Problem {
  const title = STATUS_CODES[status] ?? 'Error';
  return {
    type: 'about:blank',
    title,
    status,
    detail,
    code: code ?? title.toLowerCase().replaceAll(' ', '-'),
  };
}

function invalid(all: FieldError[]): Problem {
  const errors = all.slice(0, FIELD_ERRORS_SHOWN);
  const detail = errors.map(({ field, message }) => `${field}: ${message}`).join('; ');
  return { ...problem(400, detail, 'invalid-input'), errors };
}
