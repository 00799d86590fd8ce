import { createHash } from 'node:crypto';
import type { Database } from '../database.js';

/** Small enough that decoding one never holds up the event loop. */
const CHUNK_BYTES = 2 ** 20;

export interface StoredBlob {
  id: string;
  size: number;
  sha256: string;
}

/**
 * Streams bytes into Postgres. The blob is deleted when the flow of job `jobId` ends. One that
 * neither a job nor a model has taken is pruned after a day.
 */
export async function writeBlob(
  db: Database,
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  jobId?: string,
): Promise<StoredBlob> {
  const { id } = await db.prisma.blob.create({ data: { jobId } });
  try {
    const hash = createHash('sha256');
    let size = 0;
    for await (const chunk of inChunks(source)) {
      await db.pool.query('INSERT INTO blob_chunks (blob_id, position, data) VALUES ($1, $2, $3)', [
        id,
        size / CHUNK_BYTES,
        chunk,
      ]);
      hash.update(chunk);
      size += chunk.length;
    }
    const sha256 = hash.digest('hex');
    await db.prisma.blob.update({ where: { id }, data: { size, sha256 } });
    return { id, size, sha256 };
  } catch (error) {
    // If Postgres itself is what failed, pruning removes the remains.
    await db.prisma.blob.deleteMany({ where: { id } }).catch(() => {});
    throw error;
  }
}

async function* inChunks(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Buffer> {
  let chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let filled = 0;
  for await (const bytes of source) {
    for (let taken = 0; taken < bytes.length; ) {
      const piece = bytes.subarray(taken, taken + CHUNK_BYTES - filled);
      chunk.set(piece, filled);
      taken += piece.length;
      filled += piece.length;
      if (filled < CHUNK_BYTES) continue;
      yield chunk;
      chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      filled = 0;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}
