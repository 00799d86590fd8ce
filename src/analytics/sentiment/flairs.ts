import { withinTimeLimit } from '../../store/browse/within-time-limit.js';
import type { Database } from '../../store/database.js';
import { VADER_VERSION_ID } from '../../store/sentiment/blocks.js';
import { type FlairCount, sumByFlair } from '../../store/sentiment/sum-tallies.js';
import { AGGREGATE_TIME_LIMIT_MS } from './aggregates.js';

/** Shows an operator which flairs are worth mapping. VADER's tallies serve, because every store has them. */
export function listCommonFlairs(
  db: Database,
  { subreddit, limit }: { subreddit?: string; limit: number },
): Promise<FlairCount[]> {
  const filter = { subreddit, includeSarcasm: true, includeQuotes: true };
  return withinTimeLimit(
    db,
    (run) => sumByFlair({ run, versionId: VADER_VERSION_ID, filter }, limit),
    AGGREGATE_TIME_LIMIT_MS,
  );
}
