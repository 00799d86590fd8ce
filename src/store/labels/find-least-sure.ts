import type { RunSql } from '../browse/within-time-limit.js';
import { Prisma } from '../generated/client.js';

/** Only this many of the latest arrivals are ranked, so that the queue stays quick on any store. */
const MAX_CANDIDATES = 50_000;

export interface QueuedComment {
  commentId: string;
  body: string;
  subreddit: string | null;
  submissionId: string;
  title: string | null;
  /** The stored probabilities. Null with no model, or before the comment is scored. */
  positive: number | null;
  negative: number | null;
}

/** Unlabelled comments, those with a probability nearest one half first. Unscored ones follow, shuffled. */
export function findLeastSure(
  run: RunSql,
  versionId: number | null,
  { target, subreddit, limit }: { target: string; subreddit?: string; limit: number },
): Promise<QueuedComment[]> {
  const inSubreddit =
    subreddit === undefined
      ? Prisma.empty
      : Prisma.sql`AND submission_id IN (
          SELECT s.id FROM submissions s JOIN subreddits r ON r.id = s.subreddit_id WHERE r.key = ${subreddit})`;
  const order = Prisma.sql`least(abs(positive - 0.5), abs(negative - 0.5)), hashtext(comment_id)`;
  return run(Prisma.sql`
    WITH candidates AS (
      SELECT id AS comment_id, seq, submission_id, body FROM comments c
      WHERE body IS NOT NULL ${inSubreddit}
        AND NOT EXISTS (SELECT FROM labels WHERE comment_id = c.id AND target = ${target})
      ORDER BY seq DESC LIMIT ${MAX_CANDIDATES}
    ), page AS (
      SELECT c.*, p.positive, p.negative FROM candidates c LEFT JOIN LATERAL (
        SELECT positive, negative FROM sentiment_predictions
        WHERE version_id = ${versionId} AND comment_seq = c.seq AND body_hash = hashtext(c.body) LIMIT 1
      ) p ON true
      ORDER BY ${order} LIMIT ${limit}
    )
    SELECT comment_id AS "commentId", page.body, r.name AS subreddit, submission_id AS "submissionId", s.title,
           positive, negative
    FROM page JOIN submissions s ON s.id = submission_id LEFT JOIN subreddits r ON r.id = s.subreddit_id
    ORDER BY ${order}`);
}
