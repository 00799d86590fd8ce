import type { Queryable } from '../database.js';
import { Prisma } from '../generated/client.js';

/** The `seq` values in a block: about a second of scoring. The triggers that fill block_changes repeat it. */
export const BLOCK_ROWS = 32_768;

/** Stands for the stored VADER scores wherever a model version's id is expected. */
export const VADER_VERSION_ID = 0;

export interface BlockState {
  block: number;
  /** Whether the version has scored and tallied the block since its last change. */
  current: boolean;
  /** The times of its comments when it was tallied. */
  earliest: Date | null;
  latest: Date | null;
}

/** The `BlockState` of every block that has ever held a comment. */
export function blockStatesSql(versionId: number): Prisma.Sql {
  return Prisma.sql`
    SELECT block, tallied.revision IS NOT DISTINCT FROM stored.revision AS current, earliest, latest
    FROM (SELECT block, sum(changes) AS revision FROM block_changes GROUP BY block) stored
    LEFT JOIN (SELECT * FROM tallied_blocks WHERE version_id = ${versionId}) tallied USING (block)
    ORDER BY block`;
}

export async function listBlocks(sql: Queryable, versionId: number): Promise<BlockState[]> {
  const { text, values } = blockStatesSql(versionId);
  return (await sql.query<BlockState>(text, values)).rows;
}

export async function listStaleBlocks(sql: Queryable, versionId: number): Promise<number[]> {
  return (await listBlocks(sql, versionId)).filter(({ current }) => !current).map(({ block }) => block);
}

export async function readBlockRevision(sql: Queryable, block: number): Promise<number> {
  const { rows } = await sql.query(
    'SELECT coalesce(sum(changes), 0)::int AS revision FROM block_changes WHERE block = $1',
    [block],
  );
  return rows[0].revision;
}

/** Folds each block's changes into one row, which leaves its revision as it was. */
export async function compactBlockChanges(sql: Queryable): Promise<void> {
  await sql.query(`
    WITH folded AS (
      DELETE FROM block_changes WHERE id IN (SELECT id FROM block_changes FOR UPDATE SKIP LOCKED)
      RETURNING block, changes
    )
    INSERT INTO block_changes (block, changes) SELECT block, sum(changes) FROM folded GROUP BY block`);
}
