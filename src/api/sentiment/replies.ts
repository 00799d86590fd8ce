import { z } from 'zod';
import { VADER_CLASSES } from '../../text/vader.js';
import { instantSchema, modelRefSchema } from '../schemas.js';

export const sanitizedSchema = z.object({
  parsed: z.string(),
  unigrams: z.string(),
  bigrams: z.string(),
  trigrams: z.string(),
});

const sideSchema = z.object({
  probability: z.number(),
  label: z.boolean().describe('Whether the probability reaches the threshold'),
  threshold: z.number(),
  words: z
    .array(z.object({ word: z.string(), effect: z.number().describe('On the log-odds of this side') }))
    .optional()
    .describe('With `explain`: the strongest first'),
});

export const sentimentPredictionSchema = z.object({
  target: z.string(),
  positive: sideSchema,
  negative: sideSchema,
  vader: z.object({ compound: z.number(), class: z.enum(VADER_CLASSES) }),
  afinn: z.number(),
  warnings: z.array(z.string()),
  model: modelRefSchema.describe('Named `vader` if the lexicon answered in place of a model'),
});

export const labelSchema = z.object({
  target: z.string(),
  commentId: z.string().nullable(),
  text: z.string().nullable(),
  value: z.int().describe('1, 0, -1, or -99 for "not applicable"'),
  corrected: z.boolean().describe('Written one by one, so that no import replaces it'),
  updatedAt: instantSchema,
});

export const queuedCommentSchema = z.object({
  commentId: z.string(),
  body: z.string(),
  subreddit: z.string().nullable(),
  submissionId: z.string(),
  title: z.string().nullable(),
  positive: z.number().nullable(),
  negative: z.number().nullable(),
});

export const flairMappingSchema = z.object({ flair: z.string(), state: z.string().nullable() });
export const flairCountSchema = flairMappingSchema.extend({ mapped: z.boolean(), comments: z.int() });
