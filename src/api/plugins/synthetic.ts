import type { FastifyInstance } from 'fastify';
import { ConflictError } from '../../errors.js';

const ROUTES_THAT_ADD_DATA = /^\/admin\/(imports|fetch)/;

/** Marks every reply of the demo, and keeps real data out of its database. */
export function markSynthetic(app: FastifyInstance): void {
  app.addHook('onRequest', async (request, reply) => {
    reply.header('karmacast-data', 'synthetic');
    if (request.method === 'POST' && ROUTES_THAT_ADD_DATA.test(request.routeOptions.url ?? '')) {
      throw new ConflictError(
        'The demo holds only its synthetic corpus. Run `npm start` to import your own data.',
      );
    }
  });
}
