import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { packageRoot } from '../../src/package-root.js';
import { connectDatabase, type Database, openSession } from '../../src/store/database.js';
import { joinEmbeddedPostgres } from '../../src/store/embedded/join.js';
import { migrate } from '../../src/store/migrate.js';

/** The Postgres at TEST_DATABASE_URL, or an embedded one that all test files share. */
export async function joinTestServer() {
  const url = process.env.TEST_DATABASE_URL;
  if (url) return { url, leave: async () => {} };
  return joinEmbeddedPostgres(join(packageRoot, 'node_modules/.cache/karmacast/tests'), ['fsync=off']);
}

export async function runOnServer(url: string, sql: string) {
  const session = await openSession(url);
  try {
    return (await session.query(sql)).rows;
  } finally {
    await session.end();
  }
}

export function urlOfDatabase(serverUrl: string, name: string) {
  return Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
}

/** A database with no tables. Closing it drops it. */
export async function createEmptyDatabase(joinServer = joinTestServer): Promise<Database> {
  const server = await joinServer();
  const name = `scratch_${randomUUID().replaceAll('-', '')}`;
  await runOnServer(server.url, `CREATE DATABASE ${name}`);
  const db = connectDatabase(urlOfDatabase(server.url, name));
  return {
    ...db,
    async close() {
      await db.close();
      await runOnServer(server.url, `DROP DATABASE ${name} WITH (FORCE)`);
      await server.leave();
    },
  };
}

/** A migrated database of the caller's own. Closing it drops it. */
export async function createTestDatabase(joinServer = joinTestServer): Promise<Database> {
  const db = await createEmptyDatabase(joinServer);
  await migrate(db.url).catch(async (error) => {
    await db.close();
    throw error;
  });
  return db;
}
