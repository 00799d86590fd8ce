import type { Database } from '../database.js';

export interface StoredComment {
  id: string;
  submissionId: string;
  parentId: string | null;
  subreddit: string | null;
  /** The title of its post. */
  title: string | null;
  author: string | null;
  flair: string | null;
  body: string | null;
  score: number | null;
  scoreSettled: boolean;
  createdAt: Date | null;
  vader: number | null;
}

/** VADER rounds to four places, and the column's single precision adds noise beyond them. */
const VADER_PLACES = 4;

/** By id. An id that is not stored is left out. */
export async function readComments(
  db: Database,
  ids: readonly string[],
): Promise<Map<string, StoredComment>> {
  if (ids.length === 0) return new Map();
  const { rows } = await db.pool.query<StoredComment>(
    `SELECT c.id, c.submission_id AS "submissionId", c.parent_id AS "parentId", subreddits.name AS subreddit, s.title,
            authors.name AS author, flairs.text AS flair, c.body, c.score, c.score_settled AS "scoreSettled",
            c.created_at AS "createdAt", round(c.vader::numeric, ${VADER_PLACES})::float8 AS vader
     FROM comments c
     JOIN submissions s ON s.id = c.submission_id
     LEFT JOIN subreddits ON subreddits.id = s.subreddit_id
     LEFT JOIN authors ON authors.id = c.author_id
     LEFT JOIN flairs ON flairs.id = c.flair_id
     WHERE c.id = ANY ($1)`,
    [ids],
  );
  return new Map(rows.map((comment) => [comment.id, comment]));
}
