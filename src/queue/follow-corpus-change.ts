import type { Database } from '../store/database.js';
import { listLivePointers } from '../store/models/find-versions.js';
import { submitJob } from './submit-job.js';
import { profileJob } from './types/exploring.js';
import { scoreJob, tallyVaderJob } from './types/scoring.js';

/** Queues the work that brings profiles, aggregates and predictions up to date after an import or an erasure. */
export async function followCorpusChange(db: Database): Promise<void> {
  await submitJob(db, profileJob, {});
  await submitJob(db, tallyVaderJob, {});
  if ((await listLivePointers(db)).length > 0) await submitJob(db, scoreJob, { automatic: true });
}
