import type { Database } from '../database.js';

export async function findSubredditNames(db: Database): Promise<Map<number, string>> {
  const subreddits = await db.prisma.subreddit.findMany({ select: { id: true, name: true } });
  return new Map(subreddits.map(({ id, name }) => [id, name]));
}

export async function findErasedSubreddits(db: Database): Promise<string[]> {
  const erasures = await db.prisma.erasure.findMany({ where: { kind: 'subreddit' }, select: { key: true } });
  return erasures.map(({ key }) => key);
}
