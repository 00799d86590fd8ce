import { createHash } from 'node:crypto';
import { ExplainedError } from '../../errors.js';
import type { Database } from '../database.js';

/** Streams a blob. After the last chunk it throws if the bytes are not those that were written. */
export async function* readBlob(db: Database, id: string): AsyncGenerator<Buffer> {
  const blob = await db.prisma.blob.findUnique({ where: { id } });
  if (!blob?.sha256) throw new ExplainedError(`Stored file ${id} is missing.`);
  const hash = createHash('sha256');
  for (let position = 0, size = 0; size < blob.size; position++) {
    const { rows } = await db.pool.query<{ data: Buffer }>(
      'SELECT data FROM blob_chunks WHERE blob_id = $1 AND position = $2',
      [id, position],
    );
    if (rows.length === 0) break;
    hash.update(rows[0].data);
    size += rows[0].data.length;
    yield rows[0].data;
  }
  if (hash.digest('hex') !== blob.sha256) {
    throw new ExplainedError(`Stored file ${id} is damaged: its checksum does not match.`);
  }
}
