import { InvalidInputError } from '../../errors.js';
import { normaliseId } from '../../text/keys.js';
import type { Database } from '../database.js';

/**
 * Sorts ids into comments' and posts'. Reddit numbers the two apart, so one without `t1_` or `t3_` is
 * whichever is stored, and both if neither has arrived.
 */
export async function classifyIds(
  db: Database,
  ids: string[],
): Promise<{ commentIds: string[]; submissionIds: string[] }> {
  const query = { where: { id: { in: ids.map(normaliseId) } }, select: { id: true } };
  const comments = new Set((await db.prisma.comment.findMany(query)).map(({ id }) => id));
  const submissions = new Set((await db.prisma.submission.findMany(query)).map(({ id }) => id));
  const commentIds: string[] = [];
  const submissionIds: string[] = [];
  for (const given of ids) {
    const id = normaliseId(given);
    const prefix = /^t[13]_/.exec(given.trim().toLowerCase())?.[0];
    if (!prefix && comments.has(id) && submissions.has(id)) {
      throw new InvalidInputError('id', `${id} names a comment and a post; write t1_${id} or t3_${id}`);
    }
    if (prefix ? prefix === 't1_' : !submissions.has(id)) commentIds.push(id);
    if (prefix ? prefix === 't3_' : !comments.has(id)) submissionIds.push(id);
  }
  return { commentIds, submissionIds };
}
