import { workerData } from 'piscina';
import type { Config } from '../src/config.js';
import { ExplainedError, messageOf, UnavailableError } from '../src/errors.js';
import { createJobContext, Suspension } from '../src/queue/job-context.js';
import type { QueuedJob } from '../src/queue/job-queue.js';
import type { JobProcessor } from '../src/queue/processor.js';
import { connectDatabase } from '../src/store/database.js';
import type { ClaimedJob } from '../src/store/jobs/claim-job.js';

export interface ThreadSetup {
  config: Config;
  databaseUrl: string;
  /** The URL of the folder that holds a module for each job type. */
  processors: string;
}

/** Returned and not thrown, because an error loses its class between threads. */
export type Outcome =
  | { kind: 'completed'; result: unknown }
  | { kind: 'suspended'; children: QueuedJob[] }
  | { kind: 'failed'; message: string; stack?: string; worthRetrying: boolean };

const setup: ThreadSetup = workerData;
const db = connectDatabase(setup.databaseUrl);

export default async function runInThread(job: ClaimedJob): Promise<Outcome> {
  try {
    const run: JobProcessor = (await import(`${setup.processors}${job.type}.js`)).default;
    return { kind: 'completed', result: await run(job.payload, createJobContext(job.id, db, setup.config)) };
  } catch (error) {
    if (error instanceof Suspension) return { kind: 'suspended', children: error.children };
    return {
      kind: 'failed',
      message: messageOf(error),
      stack: error instanceof Error ? error.stack : undefined,
      worthRetrying: error instanceof UnavailableError || !(error instanceof ExplainedError),
    };
  }
}
