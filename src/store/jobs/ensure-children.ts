import type { Database } from '../database.js';
import type { Job } from '../generated/client.js';

export interface FanOut {
  step: string;
  type: string;
  lane: string;
  payloads: unknown[];
  share: number | undefined;
}

/** The children of one step, in order. The first call makes them; later payloads are ignored. */
export async function ensureChildren(
  db: Database,
  parentId: string,
  { step, type, lane, payloads, share }: FanOut,
): Promise<Pick<Job, 'id' | 'type' | 'lane' | 'state' | 'result' | 'error'>[]> {
  // The row lock orders this against a cancel, which would otherwise miss the new children.
  await db.pool.query(
    `INSERT INTO jobs (id, type, lane, payload, parent_id, step, position, share, state)
     SELECT gen_random_uuid(), $3, $4, child.payload::json, parent.id, $2, child.position,
            coalesce($6, 1 - parent.progress) / nullif(cardinality($5::text[]), 0),
            CASE WHEN parent.finished_at IS NULL THEN 'waiting' ELSE 'cancelled' END::job_state
     FROM (SELECT * FROM jobs WHERE id = $1 FOR SHARE) parent,
          unnest($5::text[]) WITH ORDINALITY AS child (payload, position)
     WHERE NOT EXISTS (SELECT FROM jobs WHERE parent_id = $1 AND step = $2)
     ON CONFLICT DO NOTHING`,
    [parentId, step, type, lane, payloads.map((payload) => JSON.stringify(payload)), share],
  );
  return db.prisma.job.findMany({
    where: { parentId, step },
    orderBy: { position: 'asc' },
    select: { id: true, type: true, lane: true, state: true, result: true, error: true },
  });
}
