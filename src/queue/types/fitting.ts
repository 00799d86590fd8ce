import { z } from 'zod';
import { jobType } from '../job-type.js';

const partSchema = z.object({
  /** Two blobs, since fits with different targets share one matrix. */
  data: z.object({ valuesId: z.string(), restId: z.string() }),
  objective: z.enum(['squared', 'logistic']),
  algorithm: z.string(),
  params: z.record(z.string(), z.unknown()),
  seed: z.int(),
});

const forestPartSchema = partSchema.extend({ first: z.int(), end: z.int() });
export type ForestPart = z.infer<typeof forestPartSchema>;

const tuningPartSchema = partSchema.extend({ fold: z.int(), folds: z.int() });
export type TuningPart = z.infer<typeof tuningPartSchema>;

export const growTreesJob = jobType<{ treesId: string }>()({
  name: 'grow-trees',
  lane: 'training',
  payload: forestPartSchema,
});

export const tryParamsJob = jobType<{ rmse: number }>()({
  name: 'try-params',
  lane: 'training',
  payload: tuningPartSchema,
});
