import { NotFoundError } from '../../errors.js';
import type { Database } from '../database.js';
import { type FlairMapping, Prisma } from '../generated/client.js';

/** Every flair with the state that it counts for. Its column's own collation would lower only ASCII. */
export const FLAIR_STATES_SQL = Prisma.sql`
  SELECT f.id, f.text, m.flair IS NOT NULL AS mapped, CASE WHEN m.flair IS NULL THEN f.state ELSE m.state END AS state
  FROM flairs f LEFT JOIN flair_mappings m ON m.flair = lower(btrim(f.text) COLLATE "default")`;

export function listFlairMappings(db: Database): Promise<FlairMapping[]> {
  return db.prisma.flairMapping.findMany({ orderBy: { flair: 'asc' } });
}

/** Postgres lowers the flair, here as in the join, because its rules differ from JavaScript's at the edges. */
export async function putFlairMapping(db: Database, { flair, state }: FlairMapping): Promise<FlairMapping> {
  const { rows } = await db.pool.query<FlairMapping>(
    `INSERT INTO flair_mappings (flair, state) VALUES (lower($1), $2)
     ON CONFLICT (flair) DO UPDATE SET state = excluded.state RETURNING flair, state`,
    [flair, state],
  );
  return rows[0];
}

export async function deleteFlairMapping(db: Database, flair: string): Promise<void> {
  const { rowCount } = await db.pool.query('DELETE FROM flair_mappings WHERE flair = lower($1)', [flair]);
  if (rowCount === 0) throw new NotFoundError(`The flair "${flair}" has no mapping.`);
}
