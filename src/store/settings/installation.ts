import type { Database } from '../database.js';
import { generateSecret } from '../keys/api-keys.js';
import { ensureSetting } from './ensure-setting.js';

/** The token that applies when ADMIN_TOKEN is unset. It is made at the first call. */
export function ensureAdminToken(db: Database): Promise<string> {
  return ensureSetting(db, 'admin-token', generateSecret());
}

export async function markAsSynthetic(db: Database): Promise<void> {
  await ensureSetting(db, 'synthetic', 'true');
}

/** Whether this is the demo's database. */
export async function isSynthetic(db: Database): Promise<boolean> {
  return (await db.prisma.setting.count({ where: { name: 'synthetic' } })) > 0;
}
