import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { Argument, type Command } from 'commander';
import { exportQuerySchema, exportTableSchema } from '../../api/corpus-schemas.js';
import { ExplainedError } from '../../errors.js';
import { type ExportRequest, exportTable } from '../../ingest/export/export-table.js';
import { collect } from '../collect.js';
import { withStore } from '../with-store.js';

const FORMAT_BY_NAME = /\.(csv|parquet)(?:\.gz)?$/i;

export default function exportCommand(program: Command): void {
  program
    .command('export')
    .description('write stored rows to a file or to standard output')
    .addArgument(new Argument('<table>').choices(exportTableSchema.options))
    .option('-o, --out <file>', 'gzipped if the name ends in .gz (default: standard output)')
    .option('--format <format>', "jsonl, csv or parquet (default: by the file's name, or jsonl)")
    .option('--subreddit <names>', 'only these subreddits, separated by commas', collect)
    .option('--from <time>', 'only rows written at or after this date or time')
    .option('--to <time>', 'only rows written before this date or time')
    .option('--model <model>', 'whose predictions: comment-score, post-score, post-outlook or sentiment')
    .option('--target <target>', 'only labels or sentiment predictions for this target')
    .action((table: ExportRequest['table'], { out, ...flags }: { out?: string }) => {
      const query = exportQuerySchema.parse({
        format: out?.match(FORMAT_BY_NAME)?.[1].toLowerCase(),
        ...flags,
      });
      if (query.format === 'parquet' && !out && process.stdout.isTTY) {
        throw new ExplainedError('Parquet is binary. Name a file with --out.');
      }
      return withStore(async ({ db }) =>
        write(await exportTable(db, { ...query, table, subreddits: query.subreddit }), out),
      );
    });
}

async function write(bytes: AsyncIterable<Uint8Array>, path: string | undefined): Promise<void> {
  if (path?.endsWith('.gz')) return pipeline(bytes, createGzip(), createWriteStream(path));
  if (path) return pipeline(bytes, createWriteStream(path));
  await pipeline(bytes, process.stdout, { end: false }).catch((error) => {
    // A reader such as `head` has had enough.
    if (error.code !== 'EPIPE') throw error;
  });
}
