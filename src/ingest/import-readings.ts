import type { ImportOptions } from '../queue/types/corpus.js';
import type { Reading } from '../store/corpus/readings.js';
import { subredditName } from '../text/keys.js';
import { inBatches } from './batch.js';
import type { RowFilter } from './filter.js';
import type { Fields, SourceRows } from './formats/source-row.js';
import type { ImportRun } from './import-run.js';
import { DoublePosts } from './records/double-posts.js';
import { nameFields } from './records/field-names.js';
import { type DateOrder, provenDateOrder } from './records/times.js';
import { type RecordOptions, toReading } from './records/to-reading.js';

/** Imports comments, posts and activity, batch by batch, from where an earlier run stopped. */
export async function importReadings(
  run: ImportRun,
  source: SourceRows,
  options: RecordOptions,
  filter: RowFilter | undefined,
): Promise<undefined> {
  const doublePosts = new DoublePosts();
  function read(fields: Fields): Reading | undefined {
    const reading = doublePosts.tellApart(toReading(fields, options));
    return !filter || filter.keeps(reading) ? reading : undefined;
  }

  for await (const batch of inBatches(source, read, run.counts.read)) await run.write(batch);
  await run.flush();
}

/** The options, with what the file's first records settle. */
export function recordOptionsOf(
  { kind, subreddits, dateOrder }: ImportOptions,
  sample: Fields[],
): RecordOptions {
  return {
    kind: kind === 'labels' ? undefined : kind,
    subreddit: subreddits?.length === 1 ? subredditName(subreddits[0]) : undefined,
    dateOrder: dateOrder ?? dateOrderOf(sample),
  };
}

function dateOrderOf(sample: Fields[]): DateOrder | undefined {
  const orders = new Set(
    sample
      .map(nameFields)
      .flatMap((fields) =>
        [fields.created_utc, fields.created, fields.time, fields.retrieved_on].map(provenDateOrder),
      ),
  );
  orders.delete(undefined);
  return orders.size === 1 ? [...orders][0] : undefined;
}
