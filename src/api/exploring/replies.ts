import { z } from 'zod';
import type { ThreadNode } from '../../analytics/browse/thread.js';
import { instantSchema, modelRefSchema } from '../schemas.js';

export function pageOf<Item extends z.ZodType>(
  item: Item,
): z.ZodObject<{ items: z.ZodArray<Item>; nextCursor: z.ZodNullable<z.ZodString> }> {
  return z.object({
    items: z.array(item),
    nextCursor: z.string().nullable().describe('Null on the last page'),
  });
}

const text = z.string().nullable();

const written = {
  id: z.string(),
  subreddit: text,
  author: text,
  score: z.int().nullable(),
  createdAt: instantSchema.nullable(),
};

const inThread = {
  submissionId: z.string(),
  parentId: text.describe('The comment that it answers. Null for a reply to the post'),
  title: text.describe("The post's title"),
};

export const commentSchema = z.object({
  ...written,
  ...inThread,
  body: text.describe('Null if deleted or removed'),
  flair: text,
  scoreSettled: z.boolean(),
  vader: z.number().nullable().describe("VADER's compound score, from -1 to 1"),
});

export const postSchema = z.object({
  ...written,
  title: text,
  body: text,
  url: text,
  domain: text,
  scoreSettled: z.boolean(),
  placeholder: z.boolean().describe('Known only from its comments'),
  timeInferred: z.boolean().describe("Whether createdAt is its first comment's time"),
  commentCount: z.int().describe('The comments that are stored'),
});

const threadNodeSchema = commentSchema
  .extend({
    depth: z.int(),
    replyCount: z.int().describe('Its direct replies, on this page or not'),
    get replies(): z.ZodArray<z.ZodType<ThreadNode>> {
      return z.array(threadNodeSchema);
    },
  })
  .meta({ id: 'ThreadNode' });

export const threadSchema = pageOf(threadNodeSchema).extend({ post: postSchema });

const percentilesSchema = z.object({ p3: z.int(), median: z.int(), p97: z.int() }).nullable();

export const subredditSummarySchema = z.object({
  name: z.string(),
  postCount: z.int(),
  commentCount: z.int(),
  commentsPerPost: z.number(),
  authorCount: z.int(),
  engagement: z.number().describe('The geometric mean of posts, comments per post and distinct authors'),
  engagementRank: z.int().nullable(),
  firstAt: instantSchema.nullable(),
  lastAt: instantSchema.nullable(),
  commentScores: percentilesSchema,
  postScores: percentilesSchema,
});

export const searchSchema = pageOf(
  z.object({
    kind: z.enum(['comment', 'post']),
    ...written,
    ...inThread,
    body: text.describe("The text that was searched: a comment's body, or a post's title"),
    snippet: z.array(z.object({ text: z.string(), match: z.boolean() })).describe('Plain text, never HTML'),
  }),
).extend({
  exact: z.boolean().describe('False if there were too many matches to rank all together'),
  warnings: z.array(z.string()),
});

const mentions = {
  count: z.int(),
  share: z.number().describe('Of all the comments that pass the filters, from 0 to 1'),
  meanSentiment: z.number().nullable().describe("The mean of the matches' VADER compound scores"),
};
const pointsSchema = z.array(z.object({ date: instantSchema, ...mentions, total: z.int() }));

export const trendsSchema = z.object({
  interval: z.string(),
  points: pointsSchema.describe("The first term's points"),
  series: z.array(
    z.object({
      q: z.string(),
      ...mentions,
      exact: z.boolean().describe('False if estimated from a sample'),
      points: pointsSchema,
    }),
  ),
  warnings: z.array(z.string()),
});

export const suggestionsSchema = pageOf(
  z.object({
    subreddit: z.string(),
    score: z.number(),
    authors: z.int().describe('How many of the authors that the model learned from write there'),
    because: text.describe('The favourite that adds most to the score'),
  }),
).extend({
  unknown: z.array(z.string()).describe('The favourites that the model does not know'),
  warnings: z.array(z.string()),
  model: modelRefSchema,
});

export const influencersSchema = pageOf(
  z.object({
    author: z.string(),
    rank: z.number().describe('PageRank. The ranks of one graph sum to 1'),
    position: z.int(),
  }),
).extend({ total: z.int().describe('The authors in the graph'), model: modelRefSchema });
