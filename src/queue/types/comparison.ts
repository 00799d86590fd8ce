import { z } from 'zod';
import { jobType } from '../job-type.js';
import { modelNameSchema } from './training.js';

/** Each is held in memory while the rows are chosen. */
const MAX_VERSIONS = 8;

export const comparedModelSchema = modelNameSchema.extract([
  'comment-score',
  'post-score',
  'post-outlook',
  'vote',
]);

export const compareOptionsSchema = z.strictObject({
  versions: z
    .array(z.int32().min(1))
    .min(1)
    .max(MAX_VERSIONS)
    .optional()
    .describe('Default: the live version and the three newest'),
  maxRows: z.int().min(100).max(200_000).default(60_000).describe('The most rows to test on, newest first'),
});

const compareSchema = compareOptionsSchema.required().extend({ model: comparedModelSchema });
export type CompareRequest = z.infer<typeof compareSchema>;

/** Its result is a `Comparison` (src/models/comparison). It is short, and must not wait behind a training. */
export const compareJob = jobType<unknown>()({
  name: 'compare',
  lane: 'data',
  payload: compareSchema,
  merge: 'waiting',
});
