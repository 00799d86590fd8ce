import { Prisma } from '../generated/client.js';
import { directionSql, type RowOrder, SORT_VALUES } from './row-order.js';
import type { RunSql } from './within-time-limit.js';

export interface OutlineEntry {
  id: string;
  parentId: string | null;
}

/** Who answers whom in a whole thread, in the order that siblings should have. */
export function readThreadOutline(
  run: RunSql,
  submissionId: string,
  order: RowOrder,
): Promise<OutlineEntry[]> {
  return run(Prisma.sql`
    SELECT r.id, r.parent_id AS "parentId" FROM comments r WHERE r.submission_id = ${submissionId}
    ORDER BY ${SORT_VALUES[order.sort]} ${directionSql(order)} NULLS LAST, r.seq ${directionSql(order)}`);
}
