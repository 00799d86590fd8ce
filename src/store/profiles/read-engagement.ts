import type { Queryable } from '../database.js';

export interface Engagement {
  key: string;
  posts: number;
  commentsPerPost: number;
  authors: number;
}

export async function readEngagement(sql: Queryable): Promise<Map<string | null, Engagement>> {
  const { rows } = await sql.query<Engagement>(`
    SELECT key, posts, comments_per_post AS "commentsPerPost", authors
    FROM subreddit_profiles JOIN subreddits ON subreddits.id = subreddit_id`);
  return new Map(rows.map((row) => [row.key, row]));
}
