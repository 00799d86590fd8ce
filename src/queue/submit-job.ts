import { createHash } from 'node:crypto';
import { stringify } from 'safe-stable-stringify';
import type { Database } from '../store/database.js';
import { countImports } from '../store/jobs/count-imports.js';
import { createJob } from '../store/jobs/create-job.js';
import type { JobType } from './job-type.js';

/**
 * Accepts a job and returns its id. It needs only Postgres: a worker's next sweep queues the job.
 * The blobs, such as an upload, are deleted when the job ends.
 */
export async function submitJob<Payload>(
  db: Database,
  type: JobType<Payload>,
  payload: Payload,
  blobIds: string[] = [],
): Promise<string> {
  const mergeKey = await mergeKeyOf(db, type, payload);
  return createJob(db, { type: type.name, lane: type.lane, payload, mergeKey, blobIds });
}

async function mergeKeyOf(
  db: Database,
  { name, merge }: JobType,
  payload: unknown,
): Promise<string | undefined> {
  if (!merge) return undefined;
  // A job that has started has not seen later files, so it cannot stand in for a request that follows one.
  const imports = merge === 'unfinished' ? await countImports(db) : null;
  return `${merge}:${createHash('sha256')
    .update(stringify([name, payload, imports]))
    .digest('hex')}`;
}
