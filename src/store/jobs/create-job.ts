import { randomUUID } from 'node:crypto';
import type { Database } from '../database.js';

export interface NewJob {
  type: string;
  lane: string;
  payload: unknown;
  mergeKey: string | undefined;
  blobIds: string[];
}

/** Returns the id of the new job, or of the job that already holds the merge key. */
export async function createJob(db: Database, job: NewJob): Promise<string> {
  const { rows } = await db.pool.query<{ id: string }>(
    `WITH job AS (
       INSERT INTO jobs (id, type, lane, payload, merge_key) VALUES ($1, $2, $3, $4, $5)
       ON CONFLICT (merge_key) DO UPDATE SET merge_key = excluded.merge_key
       RETURNING id
     ), adopted AS (
       UPDATE blobs SET job_id = job.id FROM job WHERE blobs.id = ANY ($6)
     )
     SELECT id FROM job`,
    [randomUUID(), job.type, job.lane, JSON.stringify(job.payload), job.mergeKey, job.blobIds],
  );
  return rows[0].id;
}
