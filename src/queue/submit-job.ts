import { createHash } from 'node:crypto';
import { stringify } from 'safe-stable-stringify';
import type { Database } from '../store/database.js';
import { createJob } from '../store/jobs/create-job.js';
import type { JobType } from './job-type.js';

/**
 * Accepts a job and returns its id. It needs only Postgres: a worker's next sweep queues the job.
 * The blobs, such as an upload, are deleted when the job ends.
 */
export function submitJob<Payload>(
  db: Database,
  type: JobType<Payload>,
  payload: Payload,
  blobIds: string[] = [],
): Promise<string> {
  const identity = String(stringify([type.name, payload]));
  const mergeKey = type.merge && `${type.merge}:${createHash('sha256').update(identity).digest('hex')}`;
  return createJob(db, { type: type.name, lane: type.lane, payload, mergeKey, blobIds });
}
