import { Prisma } from '../generated/client.js';

export type RowKind = 'comment' | 'post';

export interface RowFilter {
  /** A tsquery, for a comment's body or a post's title. */
  words?: string;
  subredditId?: number;
  authorId?: number;
  submissionId?: string;
  from?: Date;
  /** Exclusive. */
  to?: Date;
  minScore?: number;
  maxScore?: number;
  /** Leaves out the rows that arrived after these. */
  lastSeq?: Record<RowKind, number>;
  /** Only comments that answer the post, or a comment that is not stored. */
  topLevel?: boolean;
}

/** Every query here calls its comments or posts `r`. */
export const TABLES: Record<RowKind, Prisma.Sql> = {
  comment: Prisma.sql`comments r`,
  post: Prisma.sql`submissions r`,
};

export function filterSql(kind: RowKind, filter: RowFilter): Prisma.Sql {
  const { words, subredditId, authorId, submissionId, from, to, minScore, maxScore, lastSeq, topLevel } =
    filter;
  const isPost = kind === 'post';
  const conditions = [
    words !== undefined && Prisma.sql`r.words @@ ${words}::tsquery`,
    subredditId !== undefined &&
      (isPost
        ? Prisma.sql`r.subreddit_id = ${subredditId}`
        : Prisma.sql`r.submission_id IN (SELECT id FROM submissions WHERE subreddit_id = ${subredditId})`),
    authorId !== undefined && Prisma.sql`r.author_id = ${authorId}`,
    submissionId !== undefined &&
      (isPost ? Prisma.sql`r.id = ${submissionId}` : Prisma.sql`r.submission_id = ${submissionId}`),
    from !== undefined && Prisma.sql`r.created_at >= ${from}`,
    to !== undefined && Prisma.sql`r.created_at < ${to}`,
    minScore !== undefined && Prisma.sql`r.score >= ${minScore}`,
    maxScore !== undefined && Prisma.sql`r.score <= ${maxScore}`,
    lastSeq !== undefined && Prisma.sql`r.seq <= ${lastSeq[kind]}`,
    topLevel === true &&
      Prisma.sql`NOT EXISTS (SELECT FROM comments p WHERE p.id = r.parent_id AND p.submission_id = r.submission_id)`,
  ];
  return Prisma.join([Prisma.sql`true`, ...conditions.filter((condition) => condition !== false)], ' AND ');
}
