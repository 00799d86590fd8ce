import type { Queryable } from '../database.js';

export interface ActivityRow {
  subredditId: number;
  /** Minutes since the epoch, ascending. */
  minutes: number[];
  counts: number[];
}

/** Each subreddit's comments by minute, from epoch second `from` until before `to`. */
export async function readActivity(
  sql: Queryable,
  subredditIds: readonly number[],
  from: number,
  to: number,
): Promise<ActivityRow[]> {
  const { rows } = await sql.query<ActivityRow>(
    `SELECT subreddit_id AS "subredditId", json_agg(minute ORDER BY minute) AS minutes, json_agg(count ORDER BY minute) AS counts
     FROM (
       SELECT post.subreddit_id, floor(date_part('epoch', comment.created_at) / 60) AS minute, count(*) AS count
       FROM comments comment JOIN submissions post ON post.id = comment.submission_id
       WHERE post.subreddit_id = ANY($1) AND comment.created_at >= to_timestamp($2) AND comment.created_at < to_timestamp($3)
       GROUP BY 1, 2
     ) counted
     GROUP BY 1`,
    [subredditIds, from, to],
  );
  return rows;
}
