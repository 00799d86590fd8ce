import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { listCommonFlairs } from '../../../analytics/sentiment/flairs.js';
import {
  deleteFlairMapping,
  listFlairMappings,
  putFlairMapping,
} from '../../../store/sentiment/flair-mappings.js';
import { flairCountSchema, flairMappingSchema } from '../../sentiment/replies.js';
import { flairKeySchema, flairMappingRequestSchema, flairsRequestSchema } from '../../sentiment/requests.js';

const tags = ['Labels'];

export default async function flairRoutes(fastify: FastifyInstance): Promise<void> {
  const app = fastify.withTypeProvider<ZodTypeProvider>();
  const { db } = app.services;

  app.get(
    '/admin/flairs',
    {
      schema: {
        tags,
        summary: 'List the commonest flairs and their states',
        querystring: flairsRequestSchema,
        response: { 200: z.object({ items: z.array(flairCountSchema) }) },
      },
    },
    async ({ query }) => ({ items: await listCommonFlairs(db, query) }),
  );

  app.get(
    '/admin/flair-mappings',
    {
      schema: {
        tags,
        summary: 'List flair mappings',
        response: { 200: z.object({ items: z.array(flairMappingSchema) }) },
      },
    },
    async () => ({ items: await listFlairMappings(db) }),
  );

  app.put(
    '/admin/flair-mappings',
    {
      schema: {
        tags,
        summary: 'Map a flair to a state, or to none',
        body: flairMappingRequestSchema.meta({ examples: [{ flair: 'TX', state: 'Texas' }] }),
        response: { 200: flairMappingSchema },
      },
    },
    ({ body }) => putFlairMapping(db, body),
  );

  app.delete(
    '/admin/flair-mappings',
    {
      schema: {
        tags,
        summary: 'Delete a flair mapping',
        querystring: flairKeySchema,
        response: { 204: z.undefined() },
      },
    },
    async ({ query }, reply) => {
      await deleteFlairMapping(db, query.flair);
      return reply.code(204).send();
    },
  );
}
