import { z } from 'zod';
import { jobType } from '../job-type.js';

export const profileJob = jobType<{ revision: number }>()({
  name: 'profile',
  lane: 'data',
  payload: z.object({}),
  merge: 'waiting',
});

export const validateRecommenderJob = jobType<{ recall: number; ndcg: number }>()({
  name: 'validate-recommender',
  lane: 'training',
  payload: z.object({
    /** The blob that holds the training authors and the validation tasks. */
    splitId: z.string(),
    recipe: z.unknown(),
    seed: z.int(),
  }),
});

export const rankAuthorsJob = jobType<{ rankingsId: string }>()({
  name: 'rank-authors',
  lane: 'training',
  payload: z.object({
    /** Null for the one graph of all subreddits together. */
    subredditIds: z.array(z.int()).nullable(),
    params: z.unknown(),
  }),
});
