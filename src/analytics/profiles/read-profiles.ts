import { NotEnoughDataError, UnavailableError } from '../../errors.js';
import { readRevision } from '../../store/corpus/read-revision.js';
import type { Database } from '../../store/database.js';
import { findDataProfile } from '../../store/profiles/find-profiles.js';
import { getSubreddit, type SubredditSummary } from '../browse/subreddits.js';
import type { StoredProfile } from './build-profiles.js';
import { awaitFreshProfiles } from './freshness.js';
import { readScoreByTime, type ScoreByTime } from './score-by-time.js';

export interface DataProfile extends StoredProfile {
  computedAt: Date;
  /** Whether the corpus has changed since. */
  stale: boolean;
}

export interface SubredditProfile extends SubredditSummary {
  commentScoreBy: ScoreByTime;
  postScoreBy: ScoreByTime;
}

export async function getDataProfile(db: Database): Promise<DataProfile> {
  await awaitFreshProfiles(db);
  const [stored, { revision }] = await Promise.all([findDataProfile(db), readRevision(db.pool)]);
  if (!stored) {
    if (revision === 0)
      throw new NotEnoughDataError('There is no data to profile. Import some (POST /admin/imports).');
    throw new UnavailableError(
      'The first profile is not ready. A worker builds it after each import, or on POST /admin/profile.',
    );
  }
  return {
    ...(stored.profile as unknown as StoredProfile),
    computedAt: stored.computedAt,
    stale: stored.revision !== revision,
  };
}

export async function getSubredditProfile(db: Database, key: string): Promise<SubredditProfile> {
  const summary = await getSubreddit(db, key);
  const [[commentScoreBy], [postScoreBy]] = await Promise.all([
    readScoreByTime(db.pool, 'comment', [summary.id]),
    readScoreByTime(db.pool, 'post', [summary.id]),
  ]);
  return { ...summary, commentScoreBy, postScoreBy };
}
