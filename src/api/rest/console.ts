import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, RouteHandler } from 'fastify';
import { NotFoundError } from '../../errors.js';
import { packageRoot } from '../../package-root.js';

const CONSOLE_FOLDER = join(packageRoot, 'dist', 'console');

/** Nothing inline and nothing from elsewhere, so markup that slipped into a page could not act. */
const SHARED_POLICY =
  "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
const CONSOLE_POLICY = `${SHARED_POLICY}; style-src 'self'; img-src 'self'; font-src 'self'; require-trusted-types-for 'script'`;
/** GraphiQL's editor writes its own styles, and its fonts and icons are `data:` URLs. */
const GRAPHIQL_POLICY = `${SHARED_POLICY}; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src 'self' data:`;

export default async function consoleRoutes(app: FastifyInstance): Promise<void> {
  await app.register(fastifyStatic, { serve: false });
  app.addHook('onRequest', async (_request, reply) => {
    reply.headers({ 'x-content-type-options': 'nosniff', 'referrer-policy': 'no-referrer' });
  });

  // The pages hold no data, and must load before they can ask for a key.
  const open = { config: { access: 'public' }, schema: { hide: true } } as const;
  for (const url of ['/', '/console', '/console/*']) app.get(url, open, page('index.html', CONSOLE_POLICY));
  app.get('/graphiql', open, page('graphiql.html', GRAPHIQL_POLICY));
  // An asset's name holds a hash of its content.
  app.get<{ Params: { file: string } }>('/console/assets/:file', open, (request, reply) =>
    reply.sendFile(request.params.file, join(CONSOLE_FOLDER, 'assets'), { immutable: true, maxAge: '1y' }),
  );
}

function page(file: string, policy: string): RouteHandler {
  return async (_request, reply) => {
    const html = await readFile(join(CONSOLE_FOLDER, file)).catch((cause: unknown) => {
      throw new NotFoundError('The console is not built. Run `npm run build`.', { cause });
    });
    return reply
      .type('text/html; charset=utf-8')
      .headers({ 'content-security-policy': policy, 'cache-control': 'no-cache' })
      .send(html);
  };
}
