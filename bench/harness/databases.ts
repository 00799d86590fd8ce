import { join } from 'node:path';
import { packageRoot } from '../../src/package-root.js';
import { connectDatabase, type Database } from '../../src/store/database.js';
import { type EmbeddedPostgres, joinEmbeddedPostgres } from '../../src/store/embedded/join.js';
import { migrate } from '../../src/store/migrate.js';
import { createTestDatabase, runOnServer, urlOfDatabase } from '../../test/support/database.js';

/** With the product's own settings, unlike the tests' server, which does not wait for the disk. */
export function joinBenchServer(): Promise<EmbeddedPostgres> {
  return joinEmbeddedPostgres(join(packageRoot, 'node_modules/.cache/karmacast/bench'));
}

/** A migrated, empty database. Closing it drops it. */
export function scratchDatabase(): Promise<Database> {
  return createTestDatabase(joinBenchServer);
}

/**
 * A database that `fill` builds once, and that later suites and runs reuse. New migrations are applied
 * to it; if an applied one has changed, it is built again.
 */
export async function cachedDatabase(
  name: string,
  fill: (db: Database) => Promise<unknown>,
): Promise<Database> {
  const server = await joinBenchServer();
  const url = urlOfDatabase(server.url, name);
  const usable = await migrate(url).then(
    () => true,
    () => false,
  );
  if (!usable) await build(server.url, name, fill);
  const db = connectDatabase(url);
  return { ...db, close: () => db.close().finally(server.leave) };
}

/** Built under another name, so that a run that is cut off leaves nothing that looks whole. */
async function build(
  serverUrl: string,
  name: string,
  fill: (db: Database) => Promise<unknown>,
): Promise<void> {
  const draft = `${name}_draft`;
  for (const stale of [name, draft])
    await runOnServer(serverUrl, `DROP DATABASE IF EXISTS ${stale} WITH (FORCE)`);
  await runOnServer(serverUrl, `CREATE DATABASE ${draft}`);
  const db = connectDatabase(urlOfDatabase(serverUrl, draft));
  try {
    await migrate(db.url);
    await fill(db);
  } finally {
    await db.close();
  }
  await runOnServer(serverUrl, `ALTER DATABASE ${draft} RENAME TO ${name}`);
}
