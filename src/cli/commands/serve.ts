import type { Command } from 'commander';
import { printBanner, printExample } from '../banner.js';
import { findInputFiles, importFiles } from '../import-paths.js';
import { runServer } from '../run-server.js';
import { printTraining, runTraining } from '../run-training.js';
import { withStore } from '../with-store.js';

export default function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the API and the console, and run workers')
    .argument('[files...]', 'files or folders to import and then train on')
    .option('--no-workers', 'leave jobs to `karmacast worker` processes')
    .action(serve);
}

async function serve(paths: string[], { workers }: { workers: boolean }): Promise<void> {
  const files = await findInputFiles(paths);
  await withStore(
    (session) =>
      runServer(session, {
        workers,
        async onReady(url, services): Promise<void> {
          printBanner(url, services);
          if (files.length > 0) {
            await importFiles(session.db, files);
            const result = await runTraining(session, {});
            if (!result) return;
            printTraining(result);
          }
          await printExample(url, services);
        },
      }),
    { drains: true },
  );
}
