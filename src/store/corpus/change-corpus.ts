import type pg from 'pg';
import { type Database, inTransaction } from '../database.js';

/** A transaction that may write the corpus. Whoever writes through it says what they did. */
export interface CorpusChange {
  client: pg.PoolClient;
  did: Set<'write' | 'rewrite comments' | 'rewrite submissions' | 'erase'>;
}

/**
 * The one way to write the corpus. Writers take turns at the revision row, so that `seq` rises in
 * commit order, and nothing can slip in between looking for a row and writing it.
 */
export function changeCorpus<Result>(
  db: Database,
  work: (change: CorpusChange) => Promise<Result>,
): Promise<Result> {
  return inTransaction(db, async (client) => {
    await client.query('SELECT FROM corpus_revision FOR UPDATE');
    const did: CorpusChange['did'] = new Set();
    const result = await work({ client, did });
    if (did.size === 0) return result;
    await client.query(
      `UPDATE corpus_revision SET
         revision = revision + 1,
         comments_rewritten = CASE WHEN $1 THEN revision + 1 ELSE comments_rewritten END,
         submissions_rewritten = CASE WHEN $2 THEN revision + 1 ELSE submissions_rewritten END,
         erased = CASE WHEN $3 THEN revision + 1 ELSE erased END,
         comment_seq = greatest(comment_seq, (SELECT max(seq) FROM comments)),
         submission_seq = greatest(submission_seq, (SELECT max(seq) FROM submissions))`,
      [did.has('rewrite comments'), did.has('rewrite submissions'), did.has('erase')],
    );
    return result;
  });
}
