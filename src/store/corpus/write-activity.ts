import type { CorpusChange } from './change-corpus.js';
import type { WriteCounts } from './columns.js';
import type { NameIds } from './ensure-names.js';
import type { ActivityReading } from './readings.js';

/** A later count for the same author and subreddit replaces the earlier, so a second import adds nothing. */
export async function writeActivity(
  { client, did }: CorpusChange,
  readings: ActivityReading[],
  names: NameIds,
): Promise<WriteCounts> {
  if (readings.length === 0) return { imported: 0, updated: 0 };
  // A row that the statement inserted has no `xmax`; one that it updated does.
  const { rows } = await client.query<WriteCounts>(
    `WITH written AS (
       INSERT INTO activity (author_id, subreddit_id, count)
       SELECT DISTINCT ON (author_id, subreddit_id) author_id, subreddit_id, count
       FROM unnest($1::int[], $2::int[], $3::int[]) WITH ORDINALITY AS given (author_id, subreddit_id, count, place)
       ORDER BY author_id, subreddit_id, place DESC
       ON CONFLICT (author_id, subreddit_id) DO UPDATE SET count = excluded.count
       WHERE activity.count <> excluded.count
       RETURNING xmax = 0 AS inserted)
     SELECT count(*) FILTER (WHERE inserted)::int AS imported, count(*) FILTER (WHERE NOT inserted)::int AS updated
     FROM written`,
    [
      readings.map(({ author }) => names.authors.get(author)),
      readings.map(({ subreddit }) => names.subreddits.get(subreddit)),
      readings.map(({ count }) => count),
    ],
  );
  if (rows[0].imported + rows[0].updated > 0) did.add('write');
  return rows[0];
}
