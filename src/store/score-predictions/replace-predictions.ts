import { copyRows } from '../copy.js';
import { type Database, inTransaction } from '../database.js';
import type { ThreadRange } from './thread-ranges.js';

export interface StoredForecast {
  threadSeq: number;
  rowId: string;
  score: number;
  expectedScore: number;
  interval: { low: number; high: number };
  downvoteProbability: number;
  learned: boolean;
}

const COLUMNS = [
  'version_id',
  'thread_seq',
  'row_id',
  'score',
  'expected_score',
  'low',
  'high',
  'downvote_probability',
  'learned',
];

/** Makes these the version's only predictions in the range, and returns how many are new or changed. */
export function replacePredictions(
  db: Database,
  versionId: number,
  { first, last }: ThreadRange,
  forecasts: StoredForecast[],
): Promise<number> {
  return inTransaction(db, async (client) => {
    await client.query('CREATE TEMP TABLE fresh (LIKE score_predictions) ON COMMIT DROP');
    await copyRows(client, 'fresh', COLUMNS, forecasts, (row) => [
      versionId,
      row.threadSeq,
      row.rowId,
      Math.fround(row.score),
      Math.fround(row.expectedScore),
      Math.fround(row.interval.low),
      Math.fround(row.interval.high),
      Math.fround(row.downvoteProbability),
      row.learned,
    ]);
    // EXCEPT needs no statistics, which a new version lacks. A join could be planned as a loop.
    await client.query(
      `DELETE FROM score_predictions WHERE (version_id, thread_seq, row_id) IN (
         SELECT version_id, thread_seq, row_id FROM (
           SELECT * FROM score_predictions WHERE version_id = $1 AND thread_seq BETWEEN $2 AND $3
           EXCEPT TABLE fresh
         ) outdated
       )`,
      [versionId, first, last],
    );
    // In key order, so that two runs of one range cannot deadlock.
    const { rowCount } = await client.query(
      'INSERT INTO score_predictions SELECT * FROM fresh ORDER BY thread_seq, row_id ON CONFLICT DO NOTHING',
    );
    return Number(rowCount);
  });
}
