import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { fetchJob } from '../../../queue/types/corpus.js';
import { fetchRequestSchema } from '../../corpus-schemas.js';
import { jobAcceptedSchema } from '../../schemas.js';

export default async function fetchRoutes(fastify: FastifyInstance): Promise<void> {
  const app = fastify.withTypeProvider<ZodTypeProvider>();

  app.post(
    '/admin/fetch',
    {
      schema: {
        tags: ['Data'],
        summary: "Import a subreddit's posts and comments from Arctic Shift",
        description: 'Repeating a request that failed or was cancelled goes on from where it stopped.',
        body: fetchRequestSchema.meta({
          examples: [{ subreddit: 'leafs', from: '2019-11-01', to: '2019-11-08' }],
        }),
        response: { 202: jobAcceptedSchema },
      },
    },
    async ({ body }, reply) =>
      reply.code(202).send({ jobId: await app.services.queue.submit(fetchJob, body) }),
  );
}
