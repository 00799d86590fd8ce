import type { Queryable } from '../database.js';
import type { Table } from '../features/count-learnable.js';

/** The `seq` of submissions, with both ends included. */
export interface ThreadRange {
  first: number;
  last: number;
}

/** Cuts all threads, past and future, into ranges of about `rowsEach` rows of `table`. */
export async function cutThreadRanges(
  sql: Queryable,
  table: Table,
  rowsEach: number,
): Promise<ThreadRange[]> {
  const sizes =
    table === 'comments'
      ? `SELECT seq, size FROM submissions
         JOIN (SELECT submission_id AS id, count(*) AS size FROM comments GROUP BY 1) thread USING (id)`
      : 'SELECT seq, 1 AS size FROM submissions WHERE NOT placeholder';
  const { rows } = await sql.query<{ first: number }>(
    `SELECT min(seq)::float8 AS first
     FROM (SELECT seq, sum(size) OVER (ORDER BY seq) - size AS before FROM (${sizes}) sizes) running
     GROUP BY floor(before / $1) ORDER BY 1`,
    [rowsEach],
  );
  const starts = [0, ...rows.slice(1).map(({ first }) => first)];
  return starts.map((first, at) => ({ first, last: (starts[at + 1] ?? Number.MAX_SAFE_INTEGER) - 1 }));
}

/** The `seq` of each thread in the range, by its id. */
export async function readThreadRange(
  sql: Queryable,
  { first, last }: ThreadRange,
): Promise<Map<string, number>> {
  const { rows } = await sql.query<{ id: string; seq: number }>(
    'SELECT id, seq::float8 FROM submissions WHERE seq BETWEEN $1 AND $2',
    [first, last],
  );
  return new Map(rows.map(({ id, seq }) => [id, seq]));
}
