import { Prisma } from '../generated/client.js';
import type { KeyRequest } from './find-keys.js';
import { filterSql, type RowKind, TABLES } from './row-filter.js';
import {
  directionSql,
  type RowKey,
  SORT_VALUES,
  tieSql,
  valuedAfterSql,
  valuelessAfterSql,
  withNumericValue,
} from './row-order.js';
import type { RunSql } from './within-time-limit.js';

/** How rows belong to owners. `o` is the owner's row. */
const RELATIONS = {
  postComments: relation('comment', 'submissions', 'id', 'r.submission_id = o.id'),
  // Parents have no index of their own, which would slow every import. The thread's narrows it enough.
  commentReplies: relation(
    'comment',
    'comments',
    'id',
    'r.submission_id = o.submission_id AND r.parent_id = o.id',
  ),
  authorComments: relation('comment', 'authors', 'key', 'r.author_id = o.id'),
  authorPosts: relation('post', 'authors', 'key', 'r.author_id = o.id'),
  subredditPosts: relation('post', 'subreddits', 'key', 'r.subreddit_id = o.id'),
};

export type Relation = keyof typeof RELATIONS;

/** Like `findKeys` for each of many owners, in one statement. */
export async function findChildKeys(
  run: RunSql,
  name: Relation,
  owners: readonly string[],
  request: Omit<KeyRequest, 'kinds'>,
): Promise<(RowKey & { owner: string })[]> {
  const { kind, owner, join } = RELATIONS[name];
  const { filter, after, limit } = request;
  const value = SORT_VALUES[request.sort];
  const direction = directionSql(request);
  const rows = await run<RowKey & { owner: string }>(Prisma.sql`
    SELECT owner, ${kind}::text AS kind, id, value, tie FROM (
      SELECT ${owner} AS owner, r.id, ${value} AS value, ${tieSql(kind)} AS tie,
             row_number() OVER (PARTITION BY ${owner} ORDER BY ${value} ${direction} NULLS LAST, r.seq ${direction}) AS place
      FROM ${TABLES[kind]} ${join}
      WHERE ${owner} = ANY (${owners}) AND ${filterSql(kind, filter)}
        AND (${valuedAfterSql(kind, request, after)} OR ${valuelessAfterSql(kind, request, after)})
    ) placed
    WHERE place <= ${limit} ORDER BY place`);
  return rows.map(withNumericValue);
}

function relation(
  kind: RowKind,
  ownerTable: string,
  ownerColumn: string,
  condition: string,
): { kind: RowKind; owner: Prisma.Sql; join: Prisma.Sql } {
  return {
    kind,
    owner: Prisma.raw(`o.${ownerColumn}`),
    join: Prisma.raw(`JOIN ${ownerTable} o ON ${condition}`),
  };
}
