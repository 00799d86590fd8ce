import { createWriteStream } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import type { Command } from 'commander';
import { readConfig } from '../../config.js';
import { restoreBackup } from '../../store/backup/restore-backup.js';
import { writeBackup } from '../../store/backup/write-backup.js';
import { connectDatabase } from '../../store/database.js';
import { joinServer } from '../../store/open-store.js';
import { withStore } from '../with-store.js';

export default function backupCommands(program: Command): void {
  program
    .command('backup')
    .description('write all data, models and keys to one file; the server may be running')
    .argument('<file>')
    .action((file: string) =>
      withStore(async ({ db }) => {
        // Written aside, so that a failure leaves the previous backup whole.
        const partial = `${file}.partial`;
        try {
          await writeBackup(db, createWriteStream(partial, { mode: 0o600, flush: true }));
          await rename(partial, file);
        } finally {
          await rm(partial, { force: true });
        }
        console.log(`Backed up to ${file}.`);
      }),
    );

  program
    .command('restore')
    .description('fill a new KARMACAST_HOME, or an empty database, from a backup')
    .argument('<file>')
    .action(async (file: string) => {
      const input = (await open(file)).createReadStream();
      // Not `withStore`, whose migrations would put the tables ahead of an older backup.
      const server = await joinServer(readConfig(process.env));
      const db = connectDatabase(server.url);
      try {
        await restoreBackup(db, input);
      } finally {
        await db.close().finally(server.leave);
      }
      console.log(`Restored ${file}.`);
    });
}
