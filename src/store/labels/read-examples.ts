import type { Database } from '../database.js';
import { LABELLED_TEXTS_SQL } from './count-labels.js';

export interface StoredExamples {
  texts: string[];
  values: Int8Array;
  /** The times of the labelled comments. */
  dataFrom: Date | null;
  dataTo: Date | null;
}

/** In the order of their ids' hashes, so that stopping at `maxCharacters` gives a fair and repeatable sample. */
export async function readExamples(
  db: Database,
  target: string,
  maxCharacters: number,
): Promise<StoredExamples> {
  const { rows } = await db.pool.query<{
    text: string;
    value: number;
    first: Date | null;
    last: Date | null;
  }>(
    `SELECT text, value, min(created_at) OVER () AS first, max(created_at) OVER () AS last
     FROM (
       SELECT text, value, created_at, sum(length(text)) OVER sample AS characters, row_number() OVER sample AS place
       FROM (${LABELLED_TEXTS_SQL}) labelled
       WHERE target = $1 AND text IS NOT NULL
       WINDOW sample AS (ORDER BY md5(id) COLLATE "C")
     ) sampled
     WHERE characters <= $2 ORDER BY place`,
    [target, maxCharacters],
  );
  return {
    texts: rows.map(({ text }) => text),
    values: Int8Array.from(rows, ({ value }) => value),
    dataFrom: rows[0]?.first ?? null,
    dataTo: rows[0]?.last ?? null,
  };
}
