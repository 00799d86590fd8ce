import type { Queryable } from '../database.js';

/**
 * Readies the search indexes after a large write. Until then every search reads their pending lists
 * from end to end, and the planner cannot tell a common word from a rare one.
 */
export async function settleIndexes(sql: Queryable): Promise<void> {
  await sql.query(`
    SELECT gin_clean_pending_list('comments_words_idx'), gin_clean_pending_list('comments_sampled_words_idx'),
           gin_clean_pending_list('submissions_words_idx')`);
  await sql.query('ANALYZE (SKIP_LOCKED) comments, submissions, authors, subreddits');
}
