import pg from 'pg';
import { ExplainedError } from '../../errors.js';
import { type Database, inTransaction } from '../database.js';
import type { Prisma } from '../generated/client.js';

/** Far above any ordinary query, and short enough that slow ones cannot hold the pool for long. */
export const QUERY_TIME_LIMIT_MS = 5000;
const QUERY_CANCELED = '57014';

export type RunSql = <Row>(sql: Prisma.Sql) => Promise<Row[]>;

export class QueryTooSlowError extends ExplainedError {
  override readonly code = 'query-too-slow';
}

/** Gives `work` one snapshot of the data. Postgres stops it once its statements together pass the limit. */
export async function withinTimeLimit<Result>(
  db: Database,
  work: (run: RunSql) => Promise<Result>,
  limitMs: number = QUERY_TIME_LIMIT_MS,
): Promise<Result> {
  try {
    return await inTransaction(db, async (client) => {
      const deadline = performance.now() + limitMs;
      await client.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY');
      return work(async ({ text, values }) => {
        await client.query(
          `SET LOCAL statement_timeout = ${Math.max(1, Math.ceil(deadline - performance.now()))}`,
        );
        return (await client.query(text, values)).rows;
      });
    });
  } catch (cause) {
    if (!(cause instanceof pg.DatabaseError && cause.code === QUERY_CANCELED)) throw cause;
    throw new QueryTooSlowError(
      `The query was stopped after ${limitMs / 1000} seconds. Narrow it with a rarer word, a subreddit or a range of dates.`,
      { cause },
    );
  }
}
