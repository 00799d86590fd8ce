import { Prisma } from '../generated/client.js';
import { FLAIR_STATES_SQL } from './flair-mappings.js';
import { selectTallies, type TallySource } from './select-tallies.js';

export interface Counts {
  /** Comments that have been scored. The other counts are of these. */
  comments: number;
  positive: number;
  negative: number;
  /** Both positive and negative. */
  mixed: number;
}

export interface SubmissionCounts extends Counts {
  submissionId: string;
  title: string | null;
  subreddit: string | null;
  score: number | null;
  sort: SubmissionSort;
}

export interface FlairCount {
  flair: string;
  state: string | null;
  /** Whether an operator's mapping gave the state. */
  mapped: boolean;
  comments: number;
}

export const SUBMISSION_SORTS = ['comments', 'positive', 'negative'] as const;
export type SubmissionSort = (typeof SUBMISSION_SORTS)[number];

const SUMS = Prisma.sql`
  sum(scored)::int AS comments, sum(positive)::int AS positive, sum(negative)::int AS negative, sum(mixed)::int AS mixed`;

const SUBMISSION_ORDERS: Record<SubmissionSort, Prisma.Sql> = {
  comments: Prisma.sql`comments DESC, key`,
  positive: Prisma.sql`positive::float8 / comments DESC, comments DESC, key`,
  negative: Prisma.sql`negative::float8 / comments DESC, comments DESC, key`,
};

/** Split by the two marks that can exclude a comment, whatever the filter says of them. */
export async function sumByMarks(
  source: TallySource,
): Promise<(Counts & { sarcastic: boolean; opensWithQuote: boolean; unscored: number })[]> {
  const filter = { ...source.filter, includeSarcasm: true, includeQuotes: true };
  return source.run(Prisma.sql`
    SELECT sarcastic, opens_with_quote AS "opensWithQuote", sum(comments - scored)::int AS unscored, ${SUMS}
    FROM (${await selectTallies({ ...source, filter }, 'none')}) tallies GROUP BY 1, 2`);
}

export async function sumByDay(
  source: TallySource,
  minComments: number,
): Promise<(Counts & { date: string })[]> {
  return source.run(Prisma.sql`
    SELECT to_char(day, 'YYYY-MM-DD') AS date, ${SUMS} FROM (${await selectTallies(source, 'none')}) tallies
    WHERE day IS NOT NULL GROUP BY day HAVING sum(scored) >= ${minComments} ORDER BY day`);
}

/** Flairs become states only here, so a new mapping counts at once. */
export async function sumByState(
  source: TallySource,
  minComments: number,
): Promise<(Counts & { code: string })[]> {
  return source.run(Prisma.sql`
    SELECT state AS code, ${SUMS} FROM (${await selectTallies(source, 'flair')}) tallies
    JOIN (${FLAIR_STATES_SQL}) flairs ON flairs.id = key
    WHERE state IS NOT NULL GROUP BY state HAVING sum(scored) >= ${minComments}`);
}

export async function sumByScore(
  source: TallySource,
  dimension: 'commentScore' | 'submissionScore',
  minComments: number,
): Promise<(Counts & { score: number })[]> {
  return source.run(Prisma.sql`
    SELECT key::int AS score, ${SUMS} FROM (${await selectTallies(source, dimension)}) tallies
    GROUP BY key HAVING sum(scored) >= ${minComments} ORDER BY key`);
}

/** One page in each of the orders, from one pass over the tallies. */
export async function sumBySubmission(
  source: TallySource,
  sorts: readonly SubmissionSort[],
  { minComments, limit, offset }: { minComments: number; limit: number; offset: number },
): Promise<SubmissionCounts[]> {
  const pages = sorts.map(
    (sort) => Prisma.sql`
      SELECT ${sort}::text AS sort, row_number() OVER (ORDER BY ${SUBMISSION_ORDERS[sort]}) AS place, *
      FROM (SELECT * FROM sums ORDER BY ${SUBMISSION_ORDERS[sort]} LIMIT ${limit} OFFSET ${offset}) page`,
  );
  return source.run(Prisma.sql`
    WITH sums AS (
      SELECT key, ${SUMS} FROM (${await selectTallies(source, 'submission')}) tallies
      GROUP BY key HAVING sum(scored) >= ${minComments}
    )
    SELECT s.id AS "submissionId", s.title, r.name AS subreddit, s.score, sort, comments, positive, negative, mixed
    FROM (${Prisma.join(pages, ' UNION ALL ')}) pages
    JOIN submissions s ON s.seq = pages.key LEFT JOIN subreddits r ON r.id = s.subreddit_id
    ORDER BY sort, place`);
}

/** The commonest flairs, each with the state that it counts for. */
export async function sumByFlair(source: TallySource, limit: number): Promise<FlairCount[]> {
  return source.run(Prisma.sql`
    SELECT text AS flair, state, mapped, comments
    FROM (SELECT key, sum(comments)::int AS comments FROM (${await selectTallies(source, 'flair')}) tallies GROUP BY key) sums
    JOIN (${FLAIR_STATES_SQL}) flairs ON flairs.id = key
    ORDER BY comments DESC, text LIMIT ${limit}`);
}
