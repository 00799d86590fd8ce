import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { copyRows } from '../../src/store/copy.js';
import { withoutKeyChecks } from '../../src/store/corpus/without-key-checks.js';
import { inTransaction } from '../../src/store/database.js';
import { createTestDatabase } from '../support/database.js';
import { awkwardText, SEEDED } from './support.js';

let db;
beforeAll(async () => {
  db = await createTestDatabase();
});
afterAll(() => db.close());

test('COPY stores every value as it was', async () => {
  const text = fc.oneof(
    awkwardText,
    fc.constantFrom('\\N', '\\.', ''),
    awkwardText.map((piece) => piece.repeat(3000)),
  );
  const time = fc.date({ min: new Date(0), max: new Date('2100-01-01'), noInvalidDate: true });
  const rows = fc.sample(fc.tuple(fc.option(text), fc.option(time), fc.integer(), fc.boolean()), SEEDED);
  const stored = await inTransaction(db, async (client) => {
    await client.query(
      'CREATE TEMP TABLE copied (place serial, a text, b timestamptz, c int, d bool) ON COMMIT DROP',
    );
    await copyRows(client, 'copied', ['a', 'b', 'c', 'd'], rows, (row) => row);
    return client.query({ text: 'SELECT a, b, c, d FROM copied ORDER BY place', rowMode: 'array' });
  });
  expect(stored.rows).toEqual(rows);
});

test('key checks are skipped only for the insert, and only by a role that may', async () => {
  const orphan = (client, id) =>
    client.query(`INSERT INTO comments (id, submission_id) VALUES ('${id}', 'none')`);
  const { rows } = await db.pool.query(
    `SELECT has_parameter_privilege('session_replication_role', 'SET') AS may`,
  );
  const attempt = inTransaction(db, async (client) => {
    await withoutKeyChecks(client, () => orphan(client, 'a'));
    await orphan(client, 'b');
  });
  await expect(attempt).rejects.toThrow('foreign key');
  const inside = inTransaction(db, (client) => withoutKeyChecks(client, () => orphan(client, 'a')));
  expect(
    await inside.then(
      () => true,
      () => false,
    ),
  ).toBe(rows[0].may);
});

test('key checks stay on if skipping them would silence a trigger', async () => {
  const attempt = inTransaction(db, async (client) => {
    await client.query('ALTER TABLE comments ENABLE TRIGGER note_inserts');
    await withoutKeyChecks(client, () =>
      client.query(`INSERT INTO comments (id, submission_id) VALUES ('c', 'none')`),
    );
  });
  await expect(attempt).rejects.toThrow('foreign key');
});
