import { z } from 'zod';
import { type ImportOptions, importOptionsSchema } from '../queue/types/corpus.js';
import { subredditName } from '../text/keys.js';
import { nameSchema, timeSchema } from './schemas.js';

const MAX_LIST_ITEMS = 10_000;

/** One value, a comma-separated list, or an array of either. */
export function listOf<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[], string | string[]> {
  return z
    .union([z.string(), z.array(z.string())])
    .transform((given) => [given].flat().flatMap((part) => part.split(',')))
    .pipe(z.array(item).min(1).max(MAX_LIST_ITEMS));
}

export const epochMsSchema = timeSchema.transform((time) => time.getTime());

export function hasOrderedDates({ from, to }: { from?: number; to?: number }): boolean {
  return from === undefined || to === undefined || from < to;
}

export const UNORDERED_DATES = { path: ['to'], message: 'must be later than `from`' };

/** The options of an import, as a query string or the command line gives them. */
export const importQuerySchema = z
  .strictObject({
    ...importOptionsSchema.omit({ subreddits: true }).shape,
    subreddit: listOf(nameSchema.overwrite(subredditName))
      .optional()
      .describe('Keep only these subreddits. If there is one, rows that name none are taken to be in it'),
    from: epochMsSchema.optional().describe('Keep rows written at or after this time'),
    to: epochMsSchema.optional().describe('Keep rows written before this time'),
    sample: z.coerce
      .number()
      .gt(0)
      .max(1)
      .optional()
      .describe('The share of threads to keep, each one whole'),
  })
  .refine(hasOrderedDates, UNORDERED_DATES);

export function toImportOptions({ subreddit, ...options }: z.infer<typeof importQuerySchema>): ImportOptions {
  return { ...options, subreddits: subreddit };
}

export const importSummarySchema = z.object({
  id: z.string().describe("Also the job's id, unless the command line ran the import"),
  source: z.string(),
  read: z.int().describe('imported + duplicates + rejected + skipped'),
  imported: z.int(),
  duplicates: z.int(),
  updated: z.int().describe('Stored rows that a duplicate changed'),
  rejected: z.int(),
  skipped: z.int().describe('Left out by a filter or an erasure'),
  warnings: z.array(z.string()),
  error: z.string().nullable(),
  startedAt: z.string(),
  finishedAt: z.string().nullable().describe('Null while it runs, and if it was cancelled or killed'),
});

export const rejectionSchema = z.object({ line: z.int(), reason: z.string(), excerpt: z.string() });
