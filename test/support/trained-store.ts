import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packageRoot } from '../../src/package-root.js';
import { restoreBackup } from '../../src/store/backup/restore-backup.js';
import { createEmptyDatabase } from './database.js';

export const RELEASES_FOLDER = pathToFileURL(join(packageRoot, 'test/fixtures/releases/'));
export const RELEASES = readdirSync(RELEASES_FOLDER).sort((a, b) =>
  a.localeCompare(b, 'en', { numeric: true }),
);

export const backupOf = (release = RELEASES.at(-1)) => new URL(`${release}/store.backup`, RELEASES_FOLDER);

/** A small generated corpus with a live model of each kind, restored in far less time than training takes. */
export async function createTrainedDatabase(release?: string, joinServer?) {
  const db = await createEmptyDatabase(joinServer);
  await restoreBackup(db, createReadStream(backupOf(release)));
  return db;
}
