import type { Database } from '../database.js';

export interface StoredPost {
  id: string;
  subreddit: string | null;
  author: string | null;
  title: string | null;
  body: string | null;
  url: string | null;
  domain: string | null;
  score: number | null;
  scoreSettled: boolean;
  createdAt: Date | null;
  placeholder: boolean;
  timeInferred: boolean;
  /** The comments that are stored, which may be fewer than Reddit had. */
  commentCount: number;
}

/** By id. An id that is not stored is left out. */
export async function readPosts(db: Database, ids: readonly string[]): Promise<Map<string, StoredPost>> {
  if (ids.length === 0) return new Map();
  const { rows } = await db.pool.query<StoredPost>(
    `SELECT s.id, subreddits.name AS subreddit, authors.name AS author, s.title, s.body, s.url, s.domain, s.score,
            s.score_settled AS "scoreSettled", s.created_at AS "createdAt", s.placeholder,
            s.time_inferred AS "timeInferred",
            (SELECT count(*)::int FROM comments WHERE submission_id = s.id) AS "commentCount"
     FROM submissions s
     LEFT JOIN subreddits ON subreddits.id = s.subreddit_id
     LEFT JOIN authors ON authors.id = s.author_id
     WHERE s.id = ANY ($1)`,
    [ids],
  );
  return new Map(rows.map((post) => [post.id, post]));
}
