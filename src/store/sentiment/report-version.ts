import { type Database, inTransaction } from '../database.js';
import type { ModelVersion } from '../generated/client.js';

/** Moves a target's aggregates to a version that has scored everything, and drops what its other versions stored. */
export async function reportVersion(db: Database, { id, name, target }: ModelVersion): Promise<void> {
  await inTransaction(db, async (client) => {
    // Holds the live pointer still, so that no version goes live while its predictions are being dropped.
    const live = await client.query('SELECT FROM live_models WHERE version_id = $1 FOR UPDATE', [id]);
    if (live.rowCount === 0) return;
    await client.query(
      `INSERT INTO reported_versions (target, version_id) VALUES ($1, $2)
       ON CONFLICT (target) DO UPDATE SET version_id = excluded.version_id`,
      [target, id],
    );
    const others = await client.query<{ id: number }>(
      'SELECT id FROM model_versions WHERE name = $1 AND target = $2 AND id <> $3',
      [name, target, id],
    );
    for (const table of ['tallied_blocks', 'sentiment_tallies', 'sentiment_predictions']) {
      await client.query(`DELETE FROM ${table} WHERE version_id = ANY ($1)`, [
        others.rows.map((other) => other.id),
      ]);
    }
  });
}
