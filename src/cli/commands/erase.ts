import type { Command } from 'commander';
import { eraseRequestSchema, toEraseRequest } from '../../api/corpus-schemas.js';
import { erase } from '../../ingest/erase.js';
import { collect } from '../collect.js';
import { withStore } from '../with-store.js';

export default function eraseCommand(program: Command): void {
  program
    .command('erase')
    .description('erase rows for good; later imports leave them out')
    .option('--author <names>', 'authors, separated by commas', collect)
    .option('--subreddit <names>', 'subreddits, separated by commas', collect)
    .option('--id <ids>', 'comments (t1_…) and posts (t3_…), separated by commas', collect)
    .action((flags: unknown) => {
      const request = eraseRequestSchema.parse(flags);
      return withStore(async ({ db }) => {
        const { comments, submissions, labels, activity } = await erase(
          db,
          await toEraseRequest(db, request),
        );
        console.log(
          `Erased ${comments} comments, ${submissions} posts, ${labels} labels and ${activity} activity rows.`,
        );
        console.log('Models keep what they have learned until you train them again.');
      });
    });
}
