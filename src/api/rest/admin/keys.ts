import type { FastifyInstance } from 'fastify';
import type { ZodTypeProvider } from 'fastify-type-provider-zod';
import { z } from 'zod';
import { SCOPES } from '../../../config.js';
import { createApiKey, listApiKeys, revokeApiKey } from '../../../store/keys/api-keys.js';
import { instantSchema, nameSchema } from '../../schemas.js';

const tags = ['Keys'];

const keySchema = z.object({
  id: z.string(),
  name: z.string(),
  scopes: z.array(z.string()),
  createdAt: instantSchema,
  revokedAt: instantSchema.nullable(),
});

export default async function keyRoutes(fastify: FastifyInstance): Promise<void> {
  const app = fastify.withTypeProvider<ZodTypeProvider>();
  const { db } = app.services;

  app.get(
    '/admin/keys',
    {
      schema: { tags, summary: 'List API keys', response: { 200: z.object({ items: z.array(keySchema) }) } },
    },
    async () => ({ items: await listApiKeys(db) }),
  );

  app.post(
    '/admin/keys',
    {
      schema: {
        tags,
        summary: 'Make an API key',
        body: z
          .strictObject({ name: nameSchema, scopes: z.array(z.enum(SCOPES)).min(1) })
          .meta({ examples: [{ name: 'dashboard', scopes: ['read'] }] }),
        response: { 201: keySchema.extend({ key: z.string().describe('Shown only this once') }) },
      },
    },
    async ({ body }, reply) => {
      const created = await createApiKey(db, body.name, body.scopes);
      await app.keyring.refresh();
      return reply.code(201).send(created);
    },
  );

  app.delete(
    '/admin/keys/:id',
    {
      schema: {
        tags,
        summary: 'Revoke an API key',
        params: z.object({ id: z.uuid() }),
        response: { 200: keySchema },
      },
    },
    async ({ params }) => {
      const revoked = await revokeApiKey(db, params.id);
      await app.keyring.refresh();
      return revoked;
    },
  );
}
