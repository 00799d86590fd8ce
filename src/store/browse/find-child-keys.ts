import { Prisma } from '../generated/client.js';
import type { KeyRequest } from './find-keys.js';
import { filterSql, TABLES } from './row-filter.js';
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

/** For each relation: its kind of row, the name of a row's owner, and the joins that reach that name. */
const RELATIONS = {
  postComments: ['comment', 'r.submission_id', ''],
  commentReplies: ['comment', 'r.parent_id', ''],
  authorComments: ['comment', 'o.key', 'JOIN authors o ON o.id = r.author_id'],
  authorPosts: ['post', 'o.key', 'JOIN authors o ON o.id = r.author_id'],
  subredditComments: [
    'comment',
    'o.key',
    'JOIN submissions s ON s.id = r.submission_id JOIN subreddits o ON o.id = s.subreddit_id',
  ],
  subredditPosts: ['post', 'o.key', 'JOIN subreddits o ON o.id = r.subreddit_id'],
} as const;

export type Relation = keyof typeof RELATIONS;

/** Like `findKeys` for each of many owners, in one statement. */
export async function findChildKeys(
  run: RunSql,
  name: Relation,
  owners: readonly string[],
  request: Omit<KeyRequest, 'kinds'>,
): Promise<(RowKey & { owner: string })[]> {
  const [kind, ownerName, joins] = RELATIONS[name];
  const owner = Prisma.raw(ownerName);
  // An index on parents would slow every import, so their threads are read instead, each once.
  const inThreads = Prisma.sql`AND r.submission_id = ANY (ARRAY(SELECT submission_id FROM comments WHERE id = ANY (${owners})))`;
  const { filter, after, limit } = request;
  const value = SORT_VALUES[request.sort];
  const direction = directionSql(request);
  const rows = await run<RowKey & { owner: string }>(Prisma.sql`
    SELECT owner, ${kind}::text AS kind, id, value, tie FROM (
      SELECT ${owner} AS owner, r.id, ${value} AS value, ${tieSql(kind)} AS tie,
             row_number() OVER (PARTITION BY ${owner} ORDER BY ${value} ${direction} NULLS LAST, r.seq ${direction}) AS place
      FROM ${TABLES[kind]} ${Prisma.raw(joins)}
      WHERE ${owner} = ANY (${owners}) AND ${filterSql(kind, filter)} ${name === 'commentReplies' ? inThreads : Prisma.empty}
        AND (${valuedAfterSql(kind, request, after)} OR ${valuelessAfterSql(kind, request, after)})
    ) placed
    WHERE place <= ${limit} ORDER BY place`);
  return rows.map(withNumericValue);
}
