import { z } from 'zod';
import { instantSchema } from '../schemas.js';
import { subredditSummarySchema } from './replies.js';

const buckets = z.array(
  z.object({
    value: z.int(),
    count: z.int(),
    meanScore: z.number().nullable(),
    typicalScore: z.number().nullable().describe('The mean on a logarithmic scale'),
  }),
);

const scoreBySchema = z
  .object({
    hour: buckets,
    weekday: buckets.describe('0 is Monday'),
    hourOfWeek: buckets.describe('24 × weekday + hour'),
    day: buckets.describe('Of the month'),
    month: buckets,
    year: buckets,
  })
  .describe('In UTC. A bucket without rows is left out');

const rowsProfileSchema = z.object({
  missing: z.array(z.object({ field: z.string(), count: z.int(), share: z.number() })),
  scores: z
    .object({
      count: z.int(),
      mean: z.number(),
      standardDeviation: z.number(),
      min: z.int(),
      max: z.int(),
      percentiles: z.array(z.object({ percentile: z.int(), score: z.int() })),
      histogram: z.array(z.object({ from: z.int(), to: z.int(), count: z.int() })),
    })
    .nullable()
    .describe('Of the scores that have settled'),
  scoreBy: scoreBySchema,
  correlations: z.object({
    sampled: z.int().describe('The rows that were measured, of those available'),
    available: z.int(),
    features: z.array(
      z.object({ feature: z.string(), rows: z.int(), pearson: z.number(), spearman: z.number() }),
    ),
  }),
});

export const dataProfileSchema = z.object({
  computedAt: instantSchema,
  stale: z.boolean().describe('Whether the corpus has changed since'),
  counts: z.object({
    comments: z.int(),
    posts: z.int(),
    placeholderPosts: z.int(),
    subreddits: z.int(),
    authors: z.int(),
    flairs: z.int(),
    activity: z.int(),
  }),
  comments: rowsProfileSchema,
  posts: rowsProfileSchema,
});

export const subredditProfileSchema = subredditSummarySchema.extend({
  commentScoreBy: scoreBySchema,
  postScoreBy: scoreBySchema,
});
