import { NotFoundError } from '../../errors.js';
import type { Database } from '../database.js';
import type { ModelVersion, Promotion } from '../generated/client.js';

export async function getVersion(db: Database, name: string, version: number): Promise<ModelVersion> {
  const found = await db.prisma.modelVersion.findUnique({ where: { name_version: { name, version } } });
  if (!found)
    throw new NotFoundError(`${name} has no version ${version}. GET /admin/models lists the versions.`);
  return found;
}

export async function findLiveVersion(
  db: Database,
  name: string,
  target = '',
): Promise<ModelVersion | undefined> {
  return (
    (await db.prisma.modelVersion.findFirst({ where: { name, target, live: { isNot: null } } })) ?? undefined
  );
}

export async function findVersionOfJob(db: Database, jobId: string): Promise<ModelVersion | undefined> {
  return (await db.prisma.modelVersion.findUnique({ where: { jobId } })) ?? undefined;
}

export function listLivePointers(
  db: Database,
): Promise<{ name: string; target: string; versionId: number }[]> {
  return db.prisma.liveModel.findMany({ orderBy: [{ name: 'asc' }, { target: 'asc' }] });
}

export function listVersions(db: Database, name?: string): Promise<ModelVersion[]> {
  return db.prisma.modelVersion.findMany({
    where: { name },
    orderBy: [{ name: 'asc' }, { version: 'desc' }],
  });
}

/** Oldest first. */
export function listPromotions(
  db: Database,
  filter: { name: string; target?: string },
): Promise<(Promotion & { version: ModelVersion })[]> {
  return db.prisma.promotion.findMany({
    where: { version: filter },
    include: { version: true },
    orderBy: { id: 'asc' },
  });
}

/** The live version, then each one that a further rollback would bring back. */
export async function listRollbackOrder(db: Database, name: string, target: string): Promise<ModelVersion[]> {
  let stack: ModelVersion[] = [];
  for (const { action, version } of await listPromotions(db, { name, target })) {
    stack =
      action === 'promote'
        ? [version, ...stack]
        : stack.slice(stack.findIndex(({ id }) => id === version.id));
  }
  return stack;
}
