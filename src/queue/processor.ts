import type { JobContext } from './job-context.js';
import type { JobType } from './job-type.js';

/** The default export of a file in jobs/processors. */
export type JobProcessor = (payload: unknown, job: JobContext) => Promise<unknown>;

export function processor<Payload, Result>(
  type: JobType<Payload, Result>,
  run: (payload: Payload, job: JobContext) => Promise<Result>,
): JobProcessor {
  return (payload, job) => run(type.payload.parse(payload), job);
}
