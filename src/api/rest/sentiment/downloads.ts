import type { FastifyInstance } from 'fastify';
import { z } from 'zod';
import {
  sentimentByDay,
  sentimentByScore,
  sentimentByState,
  sentimentBySubmission,
  sentimentOverall,
  sentimentTopStories,
} from '../../../analytics/sentiment/aggregates.js';
import { aggregatesToCsv } from '../../../analytics/sentiment/to-csv.js';
import { SIDES } from '../../../models/sentiment/model.js';
import { wholeNumber } from '../../schemas.js';
import {
  groupsRequestSchema,
  MAX_SUBMISSIONS,
  overallRequestSchema,
  submissionsRequestSchema,
  topStoriesRequestSchema,
} from '../../sentiment/requests.js';

const STORY_COLUMNS = ['submissionId', 'title', 'subreddit', 'score'] as const;
const CSV_REPLY = { description: 'A row for each group', content: { 'text/csv': { schema: z.string() } } };

/** The aggregates of the GraphQL fields, with the same filters, as CSV. */
export default async function sentimentDownloadRoutes(app: FastifyInstance): Promise<void> {
  const { db } = app.services;

  function download<Query>(
    name: string,
    summary: string,
    querystring: z.ZodType<Query>,
    write: (query: Query) => Promise<string>,
  ): void {
    const schema = { tags: ['Sentiment'], summary, querystring, response: { 200: CSV_REPLY } };
    app.get(`/sentiment/${name}.csv`, { schema }, async ({ query }, reply) => {
      const csv = await write(query as Query);
      return reply
        .type('text/csv; charset=utf-8')
        .header('content-disposition', `attachment; filename="sentiment-${name}.csv"`)
        .send(csv);
    });
  }

  download('overall', 'Download the overall sentiment', overallRequestSchema, async (query) => {
    const overall = await sentimentOverall(db, query);
    const { sarcasm, quotes, total } = overall.excluded;
    const row = {
      ...overall,
      target: query.target,
      excludedSarcasm: sarcasm,
      excludedQuotes: quotes,
      excludedTotal: total,
    };
    return aggregatesToCsv(
      ['target', 'excludedSarcasm', 'excludedQuotes', 'excludedTotal', 'unscored'],
      [row],
    );
  });

  download('by-state', 'Download sentiment by US state', groupsRequestSchema, async (query) =>
    aggregatesToCsv(['state', 'code'], await sentimentByState(db, query)),
  );

  download('by-day', 'Download sentiment by day', groupsRequestSchema, async (query) =>
    aggregatesToCsv(['date'], await sentimentByDay(db, query)),
  );

  download('by-comment-score', 'Download sentiment by comment score', groupsRequestSchema, async (query) =>
    aggregatesToCsv(['score'], await sentimentByScore(db, 'commentScore', query)),
  );

  download(
    'by-submission-score',
    'Download sentiment by submission score',
    groupsRequestSchema,
    async (query) => aggregatesToCsv(['score'], await sentimentByScore(db, 'submissionScore', query)),
  );

  const everySubmission = submissionsRequestSchema.extend({
    limit: wholeNumber(1, MAX_SUBMISSIONS).default(MAX_SUBMISSIONS),
  });
  download('by-submission', 'Download sentiment by submission', everySubmission, async (query) =>
    aggregatesToCsv(STORY_COLUMNS, await sentimentBySubmission(db, query)),
  );

  download(
    'top-stories',
    'Download the most positive and most negative stories',
    topStoriesRequestSchema,
    async (query) => {
      const top = await sentimentTopStories(db, query);
      const rows = SIDES.flatMap((most) =>
        top[most].map((story, index) => ({ ...story, most, rank: index + 1 })),
      );
      return aggregatesToCsv(['most', 'rank', ...STORY_COLUMNS], rows);
    },
  );
}
