import type { Database } from '../database.js';
import type { DataProfile, SubredditProfile } from '../generated/client.js';

export type { SubredditProfile };

export function findDataProfile(db: Database): Promise<DataProfile | null> {
  return db.prisma.dataProfile.findFirst();
}

export function findSubredditProfiles(db: Database, subredditIds: number[]): Promise<SubredditProfile[]> {
  return db.prisma.subredditProfile.findMany({ where: { subredditId: { in: subredditIds } } });
}

export async function hasUnfinishedJobSince(db: Database, type: string, since: Date): Promise<boolean> {
  const where = { type, state: { in: ['waiting' as const, 'active' as const] }, createdAt: { gt: since } };
  return (await db.prisma.job.count({ where })) > 0;
}
