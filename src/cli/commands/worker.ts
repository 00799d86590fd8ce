import type { Command } from 'commander';
import { readConfig } from '../../config.js';
import { whileWorking } from '../while-working.js';
import { untilAborted, withStore } from '../with-store.js';

export default function workerCommand(program: Command): void {
  program
    .command('worker')
    .description('run jobs, on any machine that reaches Postgres and the queue')
    .option('--threads <count>', 'threads for each job (default: WORKER_THREADS, or every core)')
    .action(({ threads = process.env.WORKER_THREADS }: { threads?: string }) =>
      withStore(
        (session) =>
          whileWorking(session, async () => {
            console.log(
              `The worker is ready (process ${process.pid}, threads: ${session.config.workerThreads}).`,
            );
            await untilAborted(session.stopping);
          }),
        { config: readConfig({ ...process.env, WORKER_THREADS: threads }), drains: true },
      ),
    );
}
