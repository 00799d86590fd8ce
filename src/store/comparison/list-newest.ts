import type { Queryable } from '../database.js';
import type { Table } from '../features/count-learnable.js';

/** The newest rows of `table` that meet `condition`, which is SQL. A post's thread is itself. */
export async function listNewest(
  sql: Queryable,
  table: Table,
  condition: string,
  limit: number,
): Promise<{ id: string; threadId: string }[]> {
  const { rows } = await sql.query<{ id: string; threadId: string }>(
    `SELECT id, ${table === 'comments' ? 'submission_id' : 'id'} AS "threadId" FROM ${table}
     WHERE ${condition} ORDER BY created_at DESC, seq DESC LIMIT $1`,
    [limit],
  );
  return rows;
}
