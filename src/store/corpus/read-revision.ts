import type { Queryable } from '../database.js';

export interface CorpusRevision {
  /** Counts up with every transaction that changes the corpus. */
  revision: number;
  /** The last revision that changed or deleted a stored comment. Later ones only appended. */
  commentsRewritten: number;
  submissionsRewritten: number;
  /** The last revision that erased anything. */
  erased: number;
  /** Every comment up to this `seq` is committed, and every later one will be above it. */
  commentSeq: number;
  submissionSeq: number;
}

export async function readRevision(sql: Queryable): Promise<CorpusRevision> {
  const { rows } = await sql.query<CorpusRevision>(`
    SELECT revision, comments_rewritten AS "commentsRewritten", submissions_rewritten AS "submissionsRewritten",
           erased, comment_seq::float8 AS "commentSeq", submission_seq::float8 AS "submissionSeq"
    FROM corpus_revision`);
  return rows[0];
}
