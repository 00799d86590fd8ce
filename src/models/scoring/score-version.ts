import type { JobContext } from '../../queue/job-context.js';
import { scoreRangeJob } from '../../queue/types/scoring.js';
import type { Database } from '../../store/database.js';
import { findLiveVersion } from '../../store/models/find-versions.js';
import type { ModelVersion } from '../registry/model-kind.js';
import type { Scorer } from './scorer.js';

/** Has the workers score the rows that lack this version's result, and returns their number. */
export async function scoreVersion(
  scorer: Scorer,
  version: ModelVersion,
  job: JobContext,
  share?: number,
): Promise<number> {
  const key = `score ${version.name} ${version.version}`;
  const ranges = await job.once(`${key}: ranges`, () => scorer.findPendingRanges(job.db, version));
  const parts = ranges.map((range) => ({ model: scorer.kind.name, version: version.version, range }));
  const results = parts.length > 0 ? await job.fanOut(key, scoreRangeJob, parts, share) : [];
  // A version that was retired for a moment may have skipped ranges. Going live again queued another run.
  const isWhole = results.every((scored) => scored !== null);
  await job.once(`${key}: complete`, async () => {
    if (isWhole && (await isLive(job.db, version))) await scorer.complete(job.db, version);
    return true;
  });
  return results.reduce((sum: number, scored) => sum + (scored ?? 0), 0);
}

export async function isLive(db: Database, { id, name, target }: ModelVersion): Promise<boolean> {
  return (await findLiveVersion(db, name, target))?.id === id;
}
