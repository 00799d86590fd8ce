import { createHash } from 'node:crypto';
import pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { ExplainedError } from '../../errors.js';
import { type Database, inTransaction } from '../database.js';

/** Around the one value of a binary COPY: the file's header, a field count and a length; then an end mark. */
const BYTES_BEFORE_VALUE = 19 + 2 + 4;
const BYTES_AFTER_VALUE = 2;

/** Streams a blob. After the last chunk it throws if the bytes are not those that were written. */
export async function* readBlob(db: Database, id: string): AsyncGenerator<Buffer> {
  const blob = await db.prisma.blob.findUnique({ where: { id } });
  if (!blob?.sha256) throw new ExplainedError(`Stored file ${id} is missing.`);
  const hash = createHash('sha256');
  for (let position = 0, size = 0; size < blob.size; position++) {
    const chunk = await readChunk(db, id, position);
    if (chunk.length === 0) break;
    hash.update(chunk);
    size += chunk.length;
    yield chunk;
  }
  if (hash.digest('hex') !== blob.sha256) {
    throw new ExplainedError(`Stored file ${id} is damaged: its checksum does not match.`);
  }
}

/** Empty if it is missing. By COPY, because a SELECT sends bytes as hexadecimal text. */
function readChunk(db: Database, id: string, position: number): Promise<Buffer> {
  const select = `SELECT data FROM blob_chunks WHERE blob_id = ${pg.escapeLiteral(id)} AND position = ${position}`;
  return inTransaction(db, async (client) => {
    const pieces = await client.query(copyTo(`COPY (${select}) TO STDOUT (FORMAT binary)`)).toArray();
    return Buffer.concat(pieces).subarray(BYTES_BEFORE_VALUE, -BYTES_AFTER_VALUE);
  });
}
