import { Prisma } from '../generated/client.js';
import { filterSql, type RowFilter, type RowKind, TABLES } from './row-filter.js';
import {
  directionSql,
  type RowKey,
  type RowOrder,
  type RowPlace,
  SORT_VALUES,
  tieSql,
  valuedAfterSql,
  valuelessAfterSql,
  withNumericValue,
} from './row-order.js';
import type { RunSql } from './within-time-limit.js';

/** The rows that are walked in the time of one unit of the planner's cost. Rows near in time are near on disk. */
const STEPS_PER_COST = { date: 8, score: 2.5, comments: 0 };

export interface KeyRequest extends RowOrder {
  kinds: RowKind[];
  filter: RowFilter;
  after: RowPlace | undefined;
  limit: number;
  /** An expression over `r.words`, worked out only for the rows that are returned. */
  relevance?: Prisma.Sql;
}

export interface FoundKey extends RowKey {
  score: number | null;
  relevance: number;
}

/** The first rows in an order. */
export async function findKeys(run: RunSql, request: KeyRequest): Promise<FoundKey[]> {
  const { kinds, after } = request;
  const sign = request.order === 'asc' ? 1 : -1;
  const keys: FoundKey[] = [];
  // No one index holds nulls last in both directions, so rows without a value are a second step.
  for (const afterSql of [valuedAfterSql, valuelessAfterSql]) {
    const limit = request.limit - keys.length;
    if (limit === 0) break;
    const found: FoundKey[] = [];
    for (const kind of kinds)
      found.push(...(await findOfKind(run, kind, { ...request, limit }, afterSql(kind, request, after))));
    found.sort((a, b) => sign * (Number(a.value) - Number(b.value) || a.tie - b.tie));
    keys.push(...found.slice(0, limit));
  }
  return keys;
}

/**
 * A common word's rows are found by walking the order's own index, and a rare word's by sorting those
 * of the search index. Left to choose, the planner takes rare words for common and walks the whole table.
 * So the walk ends once it has cost as much as reading every match would.
 */
async function findOfKind(
  run: RunSql,
  kind: RowKind,
  request: KeyRequest,
  inRange: Prisma.Sql,
): Promise<FoundKey[]> {
  const { filter, sort, limit, relevance = Prisma.sql`0` } = request;
  const value = SORT_VALUES[sort];
  const ordered = Prisma.sql`ORDER BY ${value} ${directionSql(request)}, r.seq ${directionSql(request)}`;
  const matching = Prisma.sql`WHERE ${filterSql(kind, filter)} AND ${inRange}`;
  const words = Prisma.raw(request.relevance ? ', r.words' : '');
  const columns = Prisma.sql`r.id, r.seq, r.score, r.created_at ${words}`;
  const firstOf = async (rows: Prisma.Sql): Promise<FoundKey[]> =>
    (
      await run<FoundKey>(Prisma.sql`
        SELECT ${kind}::text AS kind, r.id, r.score, r.value, ${tieSql(kind)} AS tie, ${relevance} AS relevance
        FROM (SELECT ${columns}, ${value} AS value FROM ${rows} ${ordered} LIMIT ${limit}) r`)
    ).map(withNumericValue);

  if (filter.words === undefined) return firstOf(Prisma.sql`${TABLES[kind]} ${matching}`);
  // The offset hides the order from the planner.
  const matches = Prisma.sql`(SELECT ${columns} FROM ${TABLES[kind]} ${matching} OFFSET 0) r`;
  const { from, to, minScore, maxScore } = filter;
  const bounds = filterSql(kind, sort === 'date' ? { from, to } : { minScore, maxScore });
  const steps = Math.ceil(STEPS_PER_COST[sort] * (await plannedCost(run, matches)));
  const walk = Prisma.sql`SELECT * FROM ${TABLES[kind]} WHERE ${bounds} AND ${inRange} ${ordered} LIMIT ${steps}`;
  const walked = steps < limit ? [] : await firstOf(Prisma.sql`(${walk}) r ${matching}`);
  return walked.length === limit ? walked : firstOf(matches);
}

async function plannedCost(run: RunSql, rows: Prisma.Sql): Promise<number> {
  const [explained] = await run<{ 'QUERY PLAN': [{ Plan: { 'Total Cost': number } }] }>(
    Prisma.sql`EXPLAIN (FORMAT JSON) SELECT * FROM ${rows}`,
  );
  return explained['QUERY PLAN'][0].Plan['Total Cost'];
}
