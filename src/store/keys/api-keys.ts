import { createHash, randomBytes } from 'node:crypto';
import type { Scope } from '../../config.js';
import { NotFoundError } from '../../errors.js';
import type { Database } from '../database.js';
import type { ApiKey } from '../generated/client.js';

export function generateSecret(): string {
  return `kc_${randomBytes(24).toString('base64url')}`;
}

export function hashSecret(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

/** The only moment at which the key itself is known. */
export async function createApiKey(
  db: Database,
  name: string,
  scopes: Scope[],
): Promise<ApiKey & { key: string }> {
  const key = generateSecret();
  return { ...(await db.prisma.apiKey.create({ data: { name, scopes, hash: hashSecret(key) } })), key };
}

export function listApiKeys(db: Database): Promise<ApiKey[]> {
  return db.prisma.apiKey.findMany({ orderBy: { createdAt: 'desc' } });
}

export async function revokeApiKey(db: Database, id: string): Promise<ApiKey> {
  await db.prisma.apiKey.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: new Date() } });
  const key = await db.prisma.apiKey.findUnique({ where: { id } });
  if (!key) throw new NotFoundError(`There is no API key ${id}.`);
  return key;
}
