import { followCorpusChange } from '../queue/follow-corpus-change.js';
import { type EraseRequest, type EraseResult, eraseRows } from '../store/corpus/erase-rows.js';
import type { Database } from '../store/database.js';

/** Erases rows for good, and queues the work that takes them out of the aggregates. */
export async function erase(db: Database, request: EraseRequest): Promise<EraseResult> {
  const result = await eraseRows(db, request);
  await followCorpusChange(db);
  return result;
}
