import type { Command } from 'commander';
import { fetchRequestSchema } from '../../api/corpus-schemas.js';
import { submitJob } from '../../queue/submit-job.js';
import { fetchJob, type ImportResult } from '../../queue/types/corpus.js';
import { followJob } from '../follow-job.js';
import { printImport } from '../print-import.js';
import { whileWorking } from '../while-working.js';
import { withStore } from '../with-store.js';

export default function fetchCommand(program: Command): void {
  program
    .command('fetch')
    .description("import a subreddit's posts and comments from the Arctic Shift API")
    .argument('[subreddit]', "the subreddit's name")
    .option('--subreddit <name>', 'the same as the argument')
    .requiredOption('--from <time>', 'the first date or time')
    .option('--to <time>', 'the date or time to stop before (default: now)')
    .option('--kind <kind>', 'comments or submissions (default: both)')
    .action((subreddit: string | undefined, flags: object) => {
      const request = fetchRequestSchema.parse({ subreddit, ...flags });
      return withStore(
        async (session) => {
          const jobId = await submitJob(session.db, fetchJob, request);
          const result = await whileWorking(session, () =>
            followJob<ImportResult>(session, jobId, 'Fetching'),
          );
          if (result) return printImport(session.db, `r/${request.subreddit}`, result);
          console.error('Stopped. The same command, or the next worker, goes on from here.');
          process.exitCode = 1;
        },
        { drains: true },
      );
    });
}
