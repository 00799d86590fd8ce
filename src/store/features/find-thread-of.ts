import type { Database } from '../database.js';

export async function findThreadOf(db: Database, commentId: string): Promise<string | undefined> {
  const comment = await db.prisma.comment.findUnique({
    where: { id: commentId },
    select: { submissionId: true },
  });
  return comment?.submissionId;
}
