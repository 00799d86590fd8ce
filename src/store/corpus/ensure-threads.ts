import type { CorpusChange } from './change-corpus.js';

/** What a comment tells of its post. */
export interface ThreadFacts {
  submissionId: string;
  subredditId: number | null;
  createdAt: number | null;
}

const GIVEN = `(
  SELECT id, subreddit_id, to_timestamp(created_ms / 1000) AS created_at
  FROM unnest($1::text[], $2::int[], $3::float8[]) AS given (id, subreddit_id, created_ms)
) AS given`;

/** Adds a placeholder for each post that is missing, and fills in a post's unknown subreddit and time. */
export async function ensureThreads({ client, did }: CorpusChange, comments: ThreadFacts[]): Promise<void> {
  if (comments.length === 0) return;
  const threads = new Map<string, ThreadFacts>();
  for (const { submissionId, subredditId, createdAt } of comments) {
    const thread = threads.get(submissionId);
    if (!thread) {
      threads.set(submissionId, { submissionId, subredditId, createdAt });
      continue;
    }
    thread.subredditId ??= subredditId;
    if (createdAt !== null) thread.createdAt = Math.min(createdAt, thread.createdAt ?? createdAt);
  }
  const facts = [...threads.values()];
  const values = [
    [...threads.keys()],
    facts.map((thread) => thread.subredditId),
    facts.map((thread) => thread.createdAt),
  ];
  const filled = await client.query(
    `UPDATE submissions post SET
       subreddit_id = coalesce(post.subreddit_id, given.subreddit_id),
       created_at = CASE WHEN time_inferred THEN least(post.created_at, given.created_at)
                         ELSE coalesce(post.created_at, given.created_at) END,
       time_inferred = time_inferred OR (post.created_at IS NULL AND given.created_at IS NOT NULL)
     FROM ${GIVEN}
     WHERE post.id = given.id AND post.id = ANY($1) AND (
       (post.subreddit_id IS NULL AND given.subreddit_id IS NOT NULL)
       OR (post.created_at IS NULL AND given.created_at IS NOT NULL)
       OR (time_inferred AND given.created_at < post.created_at))`,
    values,
  );
  if (filled.rowCount) did.add('rewrite submissions');
  const added = await client.query(
    `INSERT INTO submissions (id, subreddit_id, created_at, placeholder, time_inferred)
     SELECT id, subreddit_id, created_at, true, created_at IS NOT NULL FROM ${GIVEN}
     WHERE id NOT IN (SELECT id FROM submissions WHERE id = ANY($1))`,
    values,
  );
  if (added.rowCount) did.add('write');
}
