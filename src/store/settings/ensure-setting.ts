import type { Database } from '../database.js';

/** The stored value. The first caller's `initial` becomes it, even when several start together. */
export async function ensureSetting(db: Database, name: string, initial: string): Promise<string> {
  await db.prisma.setting.createMany({ data: { name, value: initial }, skipDuplicates: true });
  return (await db.prisma.setting.findUniqueOrThrow({ where: { name } })).value;
}
