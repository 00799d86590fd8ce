import type { Command } from 'commander';
import { demoConfig, readConfig } from '../../config.js';
import { ensureAdminToken } from '../../store/settings/installation.js';
import { withStore } from '../with-store.js';

export default function tokenCommand(program: Command): void {
  program
    .command('token')
    .description('print the admin token')
    .option('--demo', "the demo's token")
    .action(({ demo }: { demo?: boolean }) => {
      const config = readConfig(process.env);
      return withStore(async ({ db }) => console.log(config.adminToken ?? (await ensureAdminToken(db))), {
        config: demo ? demoConfig(config) : config,
      });
    });
}
