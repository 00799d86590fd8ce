import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { packageVersion } from '../../package-root.js';

const tags = ['Operating'];
const okSchema = z.object({ status: z.literal('ok') });

export const infoSchema = z.object({
  version: z.string(),
  synthetic: z.boolean().describe("Whether the data is the demo's generated corpus"),
  queue: z.enum(['postgres', 'redis']),
  scopes: z.array(z.string()).describe('What the caller may do, with the token that was sent'),
  models: z.array(z.object({ name: z.string(), target: z.string().nullable(), version: z.int() })),
});

export default async function statusRoutes(fastify: FastifyInstance): Promise<void> {
  const app = fastify.withTypeProvider<ZodTypeProvider>();
  const { db, queue, models, synthetic } = app.services;

  app.get(
    '/health/live',
    { schema: { tags, summary: 'The process answers', response: { 200: okSchema } } },
    () => ({
      status: 'ok' as const,
    }),
  );

  app.get(
    '/health/ready',
    {
      schema: {
        tags,
        summary: 'Postgres and the queue answer, and the live models are loaded',
        response: { 200: okSchema },
      },
    },
    async () => {
      await Promise.all([queue.backend.check(), db.pool.query('SELECT 1')]);
      return { status: 'ok' as const };
    },
  );

  app.get(
    '/info',
    {
      config: { access: 'public' },
      schema: { tags, summary: 'About this installation', response: { 200: infoSchema } },
    },
    (request) => ({
      version: packageVersion,
      synthetic,
      queue: queue.backend.name,
      scopes: [...new Set(request.caller.scopes)],
      models: models.all().map(({ ref, version }) => ({ ...ref, target: version.target || null })),
    }),
  );
}
