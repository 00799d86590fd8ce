import type { Command } from 'commander';
import { printBanner } from '../banner.js';
import { runServer } from '../run-server.js';
import { withStore } from '../with-store.js';

export default function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the API and the console, and run workers')
    .argument('[files...]', 'files or folders to import and then train on')
    .option('--no-workers', 'leave jobs to `karmacast worker` processes')
    .action((_files: string[], { workers }: { workers: boolean }) =>
      withStore(
        (session) =>
          runServer(session, {
            workers,
            async onReady(url, services): Promise<void> {
              printBanner(url, services);
            },
          }),
        { drains: true },
      ),
    );
}
