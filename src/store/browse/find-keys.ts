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

/**
 * The first rows in an order. The planner reads a rare word's rows from the search index and sorts
 * them, and finds a common word's by walking the order's own index until the page is full.
 */
export async function findKeys(run: RunSql, request: KeyRequest): Promise<FoundKey[]> {
  const { kinds, filter, after, limit, relevance = Prisma.sql`0` } = request;
  const value = SORT_VALUES[request.sort];
  const direction = directionSql(request);
  const keys: FoundKey[] = [];
  // No one index holds nulls last in both directions, so rows without a value are a second step.
  for (const afterSql of [valuedAfterSql, valuelessAfterSql]) {
    const wanted = limit - keys.length;
    if (wanted === 0) break;
    const branches = kinds.map(
      (kind) => Prisma.sql`(
        SELECT ${kind}::text AS kind, r.id, r.score, ${Prisma.raw(request.relevance ? 'r.words,' : '')}
               ${value} AS value, ${tieSql(kind)} AS tie
        FROM ${TABLES[kind]} WHERE ${filterSql(kind, filter)} AND ${afterSql(kind, request, after)}
        ORDER BY value ${direction}, r.seq ${direction} LIMIT ${wanted})`,
    );
    const rows = await run<FoundKey>(Prisma.sql`
      SELECT kind, id, score, value, tie, ${relevance} AS relevance FROM (${Prisma.join(branches, ' UNION ALL ')}) r
      ORDER BY value ${direction}, tie ${direction} LIMIT ${wanted}`);
    keys.push(...rows.map(withNumericValue));
  }
  return keys;
}
