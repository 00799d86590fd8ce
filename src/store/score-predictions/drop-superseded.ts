import type { Database } from '../database.js';

/** Drops what a model's versions other than the live one have predicted. */
export async function dropSuperseded(db: Database, name: string): Promise<void> {
  const retired = await db.prisma.modelVersion.findMany({
    where: { name, live: null },
    select: { id: true },
  });
  await db.prisma.scorePrediction.deleteMany({ where: { versionId: { in: retired.map(({ id }) => id) } } });
}
