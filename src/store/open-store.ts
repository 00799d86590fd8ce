import type { Config } from '../config.js';
import { ExplainedError, messageOf, UnavailableError } from '../errors.js';
import { connectDatabase, type Database } from './database.js';
import { joinEmbeddedPostgres } from './embedded/join.js';
import { migrate } from './migrate.js';

/** The configured database, migrated. Closing it also leaves the embedded Postgres. */
export async function openStore(config: Pick<Config, 'databaseUrl' | 'home'>): Promise<Database> {
  const { url, leave } = await joinServer(config);
  try {
    await migrate(url);
  } catch (cause) {
    await leave();
    if (cause instanceof ExplainedError) throw cause;
    throw new UnavailableError(`Cannot open Postgres at ${new URL(url).host}: ${messageOf(cause)}`, {
      cause,
    });
  }
  const db = connectDatabase(url);
  return { ...db, close: () => db.close().finally(leave) };
}

export async function joinServer(
  config: Pick<Config, 'databaseUrl' | 'home'>,
): Promise<{ url: string; leave(): Promise<void> }> {
  if (config.databaseUrl) return { url: config.databaseUrl, leave: async () => {} };
  return joinEmbeddedPostgres(config.home);
}
