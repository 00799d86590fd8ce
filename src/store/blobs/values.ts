import { Encoder } from 'cbor-x';
import type { Database } from '../database.js';
import { readBlob } from './read-blob.js';
import { writeBlob } from './write-blob.js';

/** Plain CBOR with RFC 8746 typed arrays, so that stored models outlive any one library. */
function codec(): Encoder {
  return new Encoder({ useRecords: false, mapsAsObjects: true, variableMapSize: true, tagUint8Array: true });
}

/**
 * Stores plain objects, arrays, Maps, Dates and typed arrays, and returns the blob's id.
 * Key by users' text in a Map: an object's `__proto__` key does not come back.
 */
export async function writeValue(db: Database, value: unknown, jobId?: string): Promise<string> {
  return (await writeBlob(db, [codec().encode(value)], jobId)).id;
}

export async function readValue<Value>(db: Database, id: string): Promise<Value> {
  const chunks: Buffer[] = [];
  for await (const chunk of readBlob(db, id)) chunks.push(chunk);
  return codec().decode(Buffer.concat(chunks));
}
