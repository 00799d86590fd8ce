import { readRevision } from '../corpus/read-revision.js';
import { type Database, inTransaction, type Queryable } from '../database.js';

/**
 * Runs `rebuild` on one snapshot of the corpus and stores its result, unless the stored profile is
 * current. Readers see the old summaries until all the new ones are ready. Returns the revision.
 */
export function replaceProfile(db: Database, rebuild: (sql: Queryable) => Promise<object>): Promise<number> {
  return inTransaction(db, async (client) => {
    await client.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ');
    // Taken before the snapshot, so a second worker waits and then sees the first one's work.
    await client.query('LOCK TABLE data_profile IN EXCLUSIVE MODE');
    const { revision } = await readRevision(client);
    const { rowCount } = await client.query('SELECT FROM data_profile WHERE revision = $1', [revision]);
    if (rowCount) return revision;
    const profile = JSON.stringify(await rebuild(client));
    await client.query('DELETE FROM data_profile');
    await client.query(
      'INSERT INTO data_profile (id, revision, computed_at, profile) VALUES (1, $1, now(), $2)',
      [revision, profile],
    );
    return revision;
  });
}
