import type { Queryable } from '../database.js';

/** Those of the ids that name a stored comment with text. */
export async function findCommentsWithText(sql: Queryable, ids: string[]): Promise<Set<string>> {
  const { rows } = await sql.query<{ id: string }>(
    'SELECT id FROM comments WHERE id = ANY($1) AND body IS NOT NULL',
    [ids],
  );
  return new Set(rows.map(({ id }) => id));
}
