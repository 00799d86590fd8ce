import type { RunSql } from '../browse/within-time-limit.js';
import { Prisma } from '../generated/client.js';
import { type BlockState, blockStatesSql } from './blocks.js';
import { DIMENSIONS, type Dimension, judgedCommentsSql, TALLY_COLUMNS, tallySql } from './tally-block.js';

const DAY_MS = 86_400_000;

export interface TallyFilter {
  /** A key of the subreddits table. */
  subreddit?: string;
  from?: Date;
  /** Exclusive. */
  to?: Date;
  includeSarcasm: boolean;
  includeQuotes: boolean;
}

/** One version's tallies under one filter, within one snapshot of the data. */
export interface TallySource {
  run: RunSql;
  versionId: number;
  filter: TallyFilter;
}

/**
 * A query for the tallies that pass the filter. Stored ones serve for the blocks that have not changed, and the
 * other blocks are counted afresh, so the answer is right at any moment and quick once the workers catch up.
 */
export async function selectTallies(
  { run, versionId, filter }: TallySource,
  dimension: Dimension,
): Promise<Prisma.Sql> {
  const { subreddit, from, to, includeSarcasm, includeQuotes } = filter;
  const blocks = (await run<BlockState>(blockStatesSql(versionId))).filter(
    (block) => !liesOutside(block, filter),
  );
  const isStored = (block: BlockState): boolean =>
    block.current && !splitsDay(block, from) && !splitsDay(block, to);
  const stored = blocks.filter(isStored).map(({ block }) => block);
  const afresh = blocks.filter((block) => !isStored(block)).map(({ block }) => block);

  const wanted = [
    subreddit !== undefined &&
      Prisma.sql`subreddit_id = (SELECT id FROM subreddits WHERE key = ${subreddit})`,
    !includeSarcasm && Prisma.sql`NOT sarcastic`,
    !includeQuotes && Prisma.sql`NOT opens_with_quote`,
  ];
  const days = [
    from && Prisma.sql`day >= ${from}::timestamptz::date`,
    to && Prisma.sql`day < ${to}::timestamptz`,
  ];
  const fromStore = Prisma.sql`
    SELECT ${Prisma.raw(TALLY_COLUMNS)} FROM sentiment_tallies
    WHERE version_id = ${versionId} AND dimension = ${DIMENSIONS[dimension].id} AND block = ANY (${stored}::int[])
      AND ${allOf([...wanted, ...days])}`;
  if (afresh.length === 0) return fromStore;

  const times = [from && Prisma.sql`created_at >= ${from}`, to && Prisma.sql`created_at < ${to}`];
  return Prisma.sql`
    ${fromStore} UNION ALL
    SELECT counted.* FROM unnest(${afresh}::int[]) AS afresh (block), LATERAL (
      WITH judged AS (
        SELECT * FROM (${Prisma.raw(judgedCommentsSql(versionId, 'afresh.block'))}) everything
        WHERE ${allOf([...wanted, ...times])}
      ) ${Prisma.raw(tallySql(dimension, 'judged'))}
    ) counted`;
}

function liesOutside({ current, earliest, latest }: BlockState, { from, to }: TallyFilter): boolean {
  return Boolean(current && ((from && latest && latest < from) || (to && earliest && earliest >= to)));
}

/** Tallies are by UTC day, so they cannot follow a bound that falls within one of the block's days. */
function splitsDay({ earliest, latest }: BlockState, bound: Date | undefined): boolean {
  return Boolean(
    bound && earliest && latest && bound.getTime() % DAY_MS !== 0 && earliest < bound && bound <= latest,
  );
}

function allOf(conditions: (Prisma.Sql | false | undefined)[]): Prisma.Sql {
  return Prisma.join([Prisma.sql`true`, ...conditions.filter(Boolean)], ' AND ');
}
