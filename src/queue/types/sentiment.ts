import { z } from 'zod';
import { jobType } from '../job-type.js';
import { trainRequestSchema } from './training.js';

const foldPartSchema = z.object({
  examplesId: z.string(),
  request: trainRequestSchema,
  seed: z.int(),
  fold: z.int(),
});
export type SentimentFoldPart = z.infer<typeof foldPartSchema>;

/** Tries every cell of the grid on one fold. Its result is the id of a blob of margins. */
export const sentimentFoldJob = jobType<string>()({
  name: 'sentiment-fold',
  lane: 'training',
  payload: foldPartSchema,
});
