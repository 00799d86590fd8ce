import type { Database } from '../database.js';

/** Imports ever accepted or begun. An upload counts once, because its import takes its job's id. */
export async function countImports(db: Database): Promise<number> {
  const { rows } = await db.pool.query(
    `SELECT count(*)::int FROM (SELECT id FROM imports UNION SELECT id FROM jobs WHERE type = 'import') accepted`,
  );
  return rows[0].count;
}
