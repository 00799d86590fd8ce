import { VADER_NEUTRAL_BOUND } from '../../text/vader.js';
import { type Database, inTransaction } from '../database.js';
import { BLOCK_ROWS, VADER_VERSION_ID } from './blocks.js';

/** What tallies are split by. `id` is stored, and `key` is a column of `judgedCommentsSql`. */
export const DIMENSIONS = {
  none: { id: 0, key: 'NULL::bigint' },
  flair: { id: 1, key: 'flair_id' },
  submission: { id: 2, key: 'submission_seq' },
  commentScore: { id: 3, key: 'comment_score' },
  submissionScore: { id: 4, key: 'submission_score' },
} as const;
export type Dimension = keyof typeof DIMENSIONS;

export const TALLY_COLUMNS =
  'key, subreddit_id, day, sarcastic, opens_with_quote, comments, scored, positive, negative, mixed';

/** The comments with text in the block that the SQL expression `block` gives. Unscored ones have null verdicts. */
export function judgedCommentsSql(versionId: number, block: string): string {
  const inBlock = `BETWEEN ${block}::bigint * ${BLOCK_ROWS} AND ${block}::bigint * ${BLOCK_ROWS} + ${BLOCK_ROWS - 1}`;
  const byVader = versionId === VADER_VERSION_ID;
  const verdicts = byVader
    ? `c.vader > ${VADER_NEUTRAL_BOUND} AS is_positive, c.vader <= -${VADER_NEUTRAL_BOUND} AS is_negative`
    : 'p.is_positive, p.is_negative';
  const predictions = `
    LEFT JOIN sentiment_predictions p ON p.version_id = ${versionId} AND p.comment_seq ${inBlock}
      AND p.comment_seq = c.seq AND p.body_hash = hashtext(c.body)`;
  return `
    SELECT s.subreddit_id, c.created_at, c.created_at::date AS day, c.sarcastic, c.opens_with_quote, c.flair_id,
           s.seq AS submission_seq, c.score AS comment_score, s.score AS submission_score, ${verdicts}
    FROM comments c JOIN submissions s ON s.id = c.submission_id ${byVader ? '' : predictions}
    WHERE c.seq ${inBlock} AND c.body IS NOT NULL`;
}

/** Counts the rows of `judged` into `TALLY_COLUMNS`. */
export function tallySql(dimension: Dimension, judged: string): string {
  const { key } = DIMENSIONS[dimension];
  return `
    SELECT ${key}::bigint AS key, subreddit_id, day, sarcastic, opens_with_quote,
           count(*)::int AS comments, count(is_positive)::int AS scored,
           count(*) FILTER (WHERE is_positive)::int AS positive,
           count(*) FILTER (WHERE is_negative)::int AS negative,
           count(*) FILTER (WHERE is_positive AND is_negative)::int AS mixed
    FROM ${judged} ${dimension === 'none' ? '' : `WHERE ${key} IS NOT NULL`}
    GROUP BY 1, 2, 3, 4, 5`;
}

/**
 * Replaces a block's tallies. `revision` must have been read before the block was scored: a change that
 * comes in between then leaves the block stale, and never wrongly current. So does an unscored comment.
 */
export function tallyBlock(db: Database, versionId: number, block: number, revision: number): Promise<void> {
  const tallies = Object.entries(DIMENSIONS).map(
    ([dimension, { id }]) =>
      `SELECT $1::int, $2::int, ${id}, * FROM (${tallySql(dimension as Dimension, 'judged')}) t`,
  );
  return inTransaction(db, async (client) => {
    // First, because this row's lock makes two runs on one block take turns.
    await client.query(
      `INSERT INTO tallied_blocks (version_id, block, revision) VALUES ($1, $2, $3)
       ON CONFLICT (version_id, block) DO UPDATE SET revision = greatest(tallied_blocks.revision, $3)`,
      [versionId, block, revision],
    );
    await client.query(
      'DELETE FROM sentiment_tallies WHERE version_id = $1 AND dimension = ANY ($3) AND block = $2',
      [versionId, block, Object.values(DIMENSIONS).map(({ id }) => id)],
    );
    await client.query(
      `WITH judged AS MATERIALIZED (${judgedCommentsSql(versionId, '$2::int')}), tallied AS (
         INSERT INTO sentiment_tallies (version_id, block, dimension, ${TALLY_COLUMNS}) ${tallies.join(' UNION ALL ')}
       )
       UPDATE tallied_blocks SET (earliest, latest, revision) = (
         SELECT min(created_at), max(created_at), CASE WHEN count(*) = count(is_positive) THEN revision ELSE 0 END
         FROM judged
       )
       WHERE version_id = $1 AND block = $2`,
      [versionId, block],
    );
  });
}
