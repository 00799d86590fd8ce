import type { Database } from '../database.js';
import type { Author } from '../generated/client.js';

export type { Author };

export function findAuthor(db: Database, key: string): Promise<Author | null> {
  return db.prisma.author.findFirst({ where: { key } });
}

export function findAuthorsById(db: Database, ids: number[]): Promise<Author[]> {
  return db.prisma.author.findMany({ where: { id: { in: ids } } });
}
