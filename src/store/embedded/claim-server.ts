import { ConflictError } from '../../errors.js';
import { LOCKS } from '../advisory-locks.js';
import { openSession } from '../database.js';

export interface ServerClaim {
  /** What a second server will be told about this one. Postgres keeps 63 bytes of it. */
  describe(description: string): Promise<void>;
  release(): Promise<void>;
}

/** Makes this the only server on an embedded database. A second one is nearly always a forgotten first. */
export async function claimServer(url: string, home: string): Promise<ServerClaim> {
  const session = await openSession(url);
  const { rows } = await session.query(
    `SELECT pg_try_advisory_lock($1::int, 0) AS won,
            (SELECT application_name FROM pg_locks JOIN pg_stat_activity USING (pid)
             WHERE locktype = 'advisory' AND classid = $1::int AND granted LIMIT 1) AS holder`,
    [LOCKS.embeddedServer],
  );
  if (!rows[0].won) {
    await session.end();
    throw new ConflictError(
      `Karmacast is already running on ${home} (${rows[0].holder}). Stop it, or set another KARMACAST_HOME.`,
    );
  }
  return {
    async describe(description): Promise<void> {
      await session.query(`SELECT set_config('application_name', $1, false)`, [description]);
    },
    release: () => session.end(),
  };
}
