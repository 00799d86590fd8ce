import type { JobContext } from '../../queue/job-context.js';
import type { RowKind } from '../../store/browse/row-filter.js';
import type { Queryable } from '../../store/database.js';
import {
  countMissing,
  countRows,
  countScores,
  type MissingValues,
  type RowCounts,
} from '../../store/profiles/count-rows.js';
import { rebuildHours, rebuildSubredditProfiles } from '../../store/profiles/rebuild-summaries.js';
import { replaceProfile } from '../../store/profiles/replace-profile.js';
import { type Correlations, correlateFeatures } from './correlations.js';
import { describeScores, type ScoreDistribution } from './distribution.js';
import { readOverallScoreByTime, type ScoreByTime } from './score-by-time.js';

export interface RowsProfile {
  missing: MissingValues[];
  /** Null if no score has settled. */
  scores: ScoreDistribution | null;
  scoreBy: ScoreByTime;
  correlations: Correlations;
}

export interface StoredProfile {
  counts: RowCounts;
  comments: RowsProfile;
  posts: RowsProfile;
}

export async function buildProfiles(job: Pick<JobContext, 'db' | 'progress'>): Promise<{ revision: number }> {
  const revision = await replaceProfile(job.db, async (sql): Promise<StoredProfile> => {
    await job.progress(0, 'Counting by hour');
    await rebuildHours(sql);
    await job.progress(0.25, 'Profiling subreddits');
    await rebuildSubredditProfiles(sql);
    await job.progress(0.6, 'Profiling comments and posts');
    return {
      counts: await countRows(sql),
      comments: await profileRows(sql, 'comment'),
      posts: await profileRows(sql, 'post'),
    };
  });
  return { revision };
}

async function profileRows(sql: Queryable, kind: RowKind): Promise<RowsProfile> {
  return {
    missing: await countMissing(sql, kind),
    scores: describeScores(await countScores(sql, kind)),
    scoreBy: await readOverallScoreByTime(sql, kind),
    correlations: await correlateFeatures(sql, kind),
  };
}
