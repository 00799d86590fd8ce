import type { Database } from '../database.js';

export interface UnscoredComment {
  seq: number;
  body: string;
  bodyHash: number;
}

export interface StoredPrediction {
  seq: number;
  bodyHash: number;
  positive: number;
  negative: number;
}

/** Drops the predictions of comments that were erased, or whose text has changed. */
export async function dropOutdatedPredictions(
  db: Database,
  versionId: number,
  first: number,
  last: number,
): Promise<void> {
  await db.pool.query(
    `DELETE FROM sentiment_predictions p
     WHERE version_id = $1 AND comment_seq BETWEEN $2 AND $3 AND NOT EXISTS (
       SELECT FROM comments c WHERE c.seq BETWEEN $2 AND $3 AND c.seq = p.comment_seq AND hashtext(c.body) = p.body_hash
     )`,
    [versionId, first, last],
  );
}

export async function readUnscored(
  db: Database,
  versionId: number,
  first: number,
  last: number,
): Promise<UnscoredComment[]> {
  // NOT IN hashes the page's predictions once. A join could loop over them, as a new version has no statistics.
  const { rows } = await db.pool.query<UnscoredComment>(
    `SELECT seq::float8, body, hashtext(body) AS "bodyHash" FROM comments
     WHERE seq BETWEEN $2 AND $3 AND body IS NOT NULL AND seq NOT IN (
       SELECT comment_seq FROM sentiment_predictions WHERE version_id = $1 AND comment_seq BETWEEN $2 AND $3
     )
     ORDER BY comments.seq`,
    [versionId, first, last],
  );
  return rows;
}

/** Returns how many were new. Another run may have written some meanwhile. */
export async function writePredictions(
  db: Database,
  versionId: number,
  thresholds: { positive: number; negative: number },
  predictions: StoredPrediction[],
): Promise<number> {
  if (predictions.length === 0) return 0;
  const column = (name: keyof StoredPrediction): string =>
    `{${predictions.map((row) => row[name]).join(',')}}`;
  const { rowCount } = await db.pool.query(
    `INSERT INTO sentiment_predictions (version_id, comment_seq, body_hash, positive, negative, is_positive, is_negative)
     SELECT $1, seq, body_hash, round(positive * 1e7) / 1e7, round(negative * 1e7) / 1e7, positive >= $6, negative >= $7
     FROM unnest($2::bigint[], $3::int[], $4::float8[], $5::float8[]) AS page (seq, body_hash, positive, negative)
     ON CONFLICT DO NOTHING`,
    [
      versionId,
      column('seq'),
      column('bodyHash'),
      column('positive'),
      column('negative'),
      thresholds.positive,
      thresholds.negative,
    ],
  );
  return rowCount ?? 0;
}
