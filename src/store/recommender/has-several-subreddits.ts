import type { Queryable } from '../database.js';

/** Whether imported activity, or comments in more than one subreddit, give anything to learn from. */
export async function hasSeveralSubreddits(sql: Queryable): Promise<boolean> {
  const { rows } = await sql.query<{ found: boolean }>(`
    SELECT EXISTS (SELECT FROM activity WHERE count > 0)
        OR (EXISTS (SELECT FROM subreddits OFFSET 1) AND EXISTS (SELECT FROM comments WHERE author_id IS NOT NULL)) AS found`);
  return rows[0].found;
}
