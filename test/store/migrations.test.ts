import { afterEach, beforeEach, expect, test } from 'vitest';
import { findDrift, readSchema } from '../../prisma/tools/drift.js';
import { migrate, readMigrations } from '../../src/store/migrate.js';
import { createEmptyDatabase } from '../support/database.js';

let db;
beforeEach(async () => {
  db = await createEmptyDatabase();
});
afterEach(() => db.close());

const first = { name: '1_first', sql: 'CREATE TABLE one (id int)' };

test('the migrations give exactly the Prisma schema, and a difference would be seen', async () => {
  await migrate(db.url);
  expect(await findDrift(db.url)).toBe('');

  const stray = { path: 'stray.prisma', content: 'model Stray {\n  id Int @id\n}' };
  expect(await findDrift(db.url, [...readSchema(), stray])).toContain('CREATE TABLE "Stray"');
});

test('processes that start together apply each migration once', async () => {
  await Promise.all([1, 2, 3].map(() => migrate(db.url)));
  expect((await db.pool.query('SELECT FROM _prisma_migrations')).rowCount).toBe(readMigrations().length);
});

test('a failed upgrade changes nothing', async () => {
  await migrate(db.url, [first]);
  const upgrade = [
    first,
    { name: '2_good', sql: 'CREATE TABLE two (id int)' },
    { name: '3_bad', sql: 'NONSENSE' },
  ];
  await expect(migrate(db.url, upgrade)).rejects.toThrow('Migration 3_bad failed');
  expect((await db.pool.query(`SELECT to_regclass('two') AS found`)).rows).toEqual([{ found: null }]);
});

test('a database from a newer version, or an edited migration, is refused', async () => {
  await migrate(db.url, [first]);
  await expect(migrate(db.url, [])).rejects.toThrow('A newer Karmacast');
  await expect(migrate(db.url, [{ ...first, sql: 'SELECT 1' }])).rejects.toThrow('1_first differs');
});
