import type { Queryable } from '../database.js';

/** A bit of `pg_trigger.tgtype`. */
const FIRES_ON_INSERT = 4;

/** Replica mode also silences ordinary triggers, so it is used only if no such trigger would miss the rows. */
const SKIP_CHECKS = `
  SELECT set_config('session_replication_role', 'replica', true)
  WHERE has_parameter_privilege('session_replication_role', 'SET') AND NOT EXISTS (
    SELECT FROM pg_trigger
    WHERE tgrelid = 'comments'::regclass AND NOT tgisinternal AND tgenabled <> 'A' AND tgtype & ${FIRES_ON_INSERT} > 0)`;

/**
 * Inserts comments without a foreign-key query for each, which costs more than all of their indexes.
 * The caller has looked up every key under the corpus lock. A role that may not skip them keeps the checks.
 */
export async function withoutKeyChecks(sql: Queryable, insert: () => Promise<void>): Promise<void> {
  const skipped = await sql.query(SKIP_CHECKS);
  await insert();
  if (skipped.rowCount) await sql.query('SET LOCAL session_replication_role TO DEFAULT');
}
