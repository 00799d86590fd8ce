import { ConflictError } from '../../errors.js';
import { LOCKS } from '../advisory-locks.js';
import type { Database } from '../database.js';
import type { ModelVersion, Prisma, PromotionAction } from '../generated/client.js';

export type NewVersion = Omit<Prisma.ModelVersionUncheckedCreateInput, 'version' | 'verdict'> & {
  target: string;
};

/** Stores a version and, in the same transaction, puts it live if `decide` says so of the live one's id. */
export function addVersion(
  db: Database,
  version: NewVersion,
  decide: (liveId: number | undefined) => { promote: boolean; reason: string },
): Promise<ModelVersion> {
  return withPointer(db, version, async (tx, liveId) => {
    const { promote, reason } = decide(liveId);
    const { _max } = await tx.modelVersion.aggregate({
      where: { name: version.name },
      _max: { version: true },
    });
    const added = await tx.modelVersion.create({
      data: { ...version, version: (_max.version ?? 0) + 1, verdict: reason },
    });
    if (promote) await point(tx, added, 'promote', reason);
    return added;
  });
}

/** Moves the live pointer from version `fromId`, which guards against two moves at once. */
export function movePointer(
  db: Database,
  move: { fromId: number | undefined; to: ModelVersion; action: PromotionAction; reason: string },
): Promise<void> {
  return withPointer(db, move.to, async (tx, liveId) => {
    if (liveId !== move.fromId)
      throw new ConflictError('The live version changed meanwhile. Check it and try again.');
    await point(tx, move.to, move.action, move.reason);
  });
}

function withPointer<Result>(
  db: Database,
  { name, target }: { name: string; target: string },
  work: (tx: Prisma.TransactionClient, liveId: number | undefined) => Promise<Result>,
): Promise<Result> {
  return db.prisma.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(${LOCKS.modelName}, hashtext(${name}))`;
    const live = await tx.liveModel.findUnique({ where: { name_target: { name, target } } });
    return work(tx, live?.versionId);
  });
}

async function point(
  tx: Prisma.TransactionClient,
  { id: versionId, name, target }: ModelVersion,
  action: PromotionAction,
  reason: string,
): Promise<void> {
  await tx.liveModel.upsert({
    where: { name_target: { name, target } },
    create: { name, target, versionId },
    update: { versionId },
  });
  await tx.promotion.create({ data: { versionId, action, reason } });
}
