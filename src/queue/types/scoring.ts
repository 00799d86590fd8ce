import { z } from 'zod';
import { jobType } from '../job-type.js';
import { type ModelName, modelNameSchema, trainRequestSchema } from './training.js';

export const scoreRequestSchema = z.strictObject({
  model: modelNameSchema.optional().describe('Default: every live model that scores stored rows'),
  target: trainRequestSchema.shape.target.describe('A sentiment target. Default: each one with a live model'),
});
export type ScoreRequest = z.infer<typeof scoreRequestSchema>;

export interface ScoreResult {
  /** Predictions written by this job. Rows that already had the version's result are not counted. */
  scored: number;
  models: { name: ModelName; target: string | null; version: number; scored: number }[];
}

export const scoreJob = jobType<ScoreResult>()({
  name: 'score',
  lane: 'training',
  payload: scoreRequestSchema.extend({
    /** Set when the job follows an import or a promotion. Having no model to score with is then no error. */
    automatic: z.boolean().optional(),
  }),
  merge: 'waiting',
});

/** Both ends are `seq` values, and both are included. */
const rowRangeSchema = z.object({ first: z.int(), last: z.int() });
export type RowRange = z.infer<typeof rowRangeSchema>;

const scoreRangeSchema = z.object({ model: modelNameSchema, version: z.int(), range: rowRangeSchema });
export type ScoreRangePart = z.infer<typeof scoreRangeSchema>;

/** Its result is the number of rows that it scored, or null if it was skipped as the version is no longer live. */
export const scoreRangeJob = jobType<number | null>()({
  name: 'score-range',
  lane: 'training',
  payload: scoreRangeSchema,
});

/** Tallies the stored VADER scores of blocks that have changed. Its result is the number of blocks. */
export const tallyVaderJob = jobType<number>()({
  name: 'tally-vader',
  lane: 'training',
  payload: z.object({}),
  merge: 'waiting',
});
