import type { Database } from '../database.js';
import type { StoredLabel } from './correct-label.js';

/** The latest first. A label on a comment comes with the comment's text, if that is stored. */
export async function listLabels(
  db: Database,
  {
    target,
    commentId,
    limit,
    offset,
  }: { target?: string; commentId?: string; limit: number; offset: number },
): Promise<StoredLabel[]> {
  const { rows } = await db.pool.query<StoredLabel>(
    `SELECT target, comment_id AS "commentId", coalesce(text, c.body) AS text, value, corrected, updated_at AS "updatedAt"
     FROM (
       SELECT * FROM (
         SELECT comment_id AS key, target, comment_id, NULL AS text, value, corrected, updated_at FROM labels
         UNION ALL SELECT id, target, NULL, text, value, corrected, updated_at FROM text_labels
       ) every_label
       WHERE ($1::text IS NULL OR target = $1) AND ($2::text IS NULL OR comment_id = $2)
       ORDER BY updated_at DESC, key, target LIMIT $3 OFFSET $4
     ) page LEFT JOIN comments c ON c.id = page.comment_id
     ORDER BY updated_at DESC, key, target`,
    [target, commentId, limit, offset],
  );
  return rows;
}
