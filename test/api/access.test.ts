import { subscribe } from 'node:diagnostics_channel';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ADMIN_TOKEN, startService } from '../support/service.js';

const routes = [];
subscribe('fastify.initialization', ({ fastify }) => {
  fastify.addHook('onRoute', ({ method, url }) =>
    routes.push(...[method].flat().map((one) => ({ method: one, url }))),
  );
});

let service;
beforeAll(async () => {
  service = await startService({ workers: false, env: { HOST: '0.0.0.0', ANONYMOUS_SCOPES: 'none' } });
});
afterAll(() => service.close());

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const makeKey = async (...scopes) => (await service.post('/admin/keys', { name: 'test', scopes })).body;
const statusOf = async ({ method, url }, headers?) =>
  (await service.app.inject({ method, url: url.replaceAll(/:\w+|\*/g, 'x'), headers })).statusCode;

describe('the route table', () => {
  test('every admin route refuses no token, a wrong one, and a key without the scope', async () => {
    const { key } = await makeKey('predict', 'read');
    const admin = routes.filter(({ url }) => url.startsWith('/admin'));
    expect(admin.length).toBeGreaterThan(20);
    for (const route of admin) {
      const statuses = [undefined, bearer(`${ADMIN_TOKEN}x`), bearer(key)].map((headers) =>
        statusOf(route, headers),
      );
      expect(await Promise.all(statuses), `${route.method} ${route.url}`).toEqual([401, 401, 403]);
    }
  });

  test('only pages, health checks and GraphQL are open to all', async () => {
    const open = new Set();
    for (const route of routes) if ((await statusOf(route)) !== 401) open.add(route.url.split('/')[1]);
    expect([...open].sort()).toEqual(['', 'console', 'docs', 'graphiql', 'graphql', 'health', 'info']);
  });

  test('outside /admin, nothing but predictions and GraphQL takes a body or deletes', () => {
    const writers = routes.filter(({ method }) => method !== 'GET' && method !== 'HEAD');
    expect(new Set(writers.map(({ url }) => url.split('/')[1]))).toEqual(
      new Set(['admin', 'graphql', 'predict', 'text']),
    );
  });

  test('spelling a path another way does not get around the token', async () => {
    for (const url of ['/%61dmin/jobs', '/admin/jobs/', '/docs/../admin/jobs']) {
      expect(await statusOf({ method: 'GET', url }), url).toBe(401);
    }
  });
});

describe('GraphQL', () => {
  const resolveAll = (type, scopes) =>
    Object.values(type.getFields()).map(
      (field) => () => field.resolve(null, {}, { caller: { id: 'key', scopes } }),
    );

  test('every mutation needs the admin scope, and every query some scope', () => {
    const { schema } = service.app.graphql;
    const mutations = resolveAll(schema.getMutationType(), ['predict', 'read']);
    expect(mutations.length).toBeGreaterThan(0);
    for (const resolve of mutations) expect(resolve).toThrow('lacks the "admin" scope');
    for (const resolve of resolveAll(schema.getQueryType(), []))
      expect(resolve).toThrow(/lacks the "(read|predict)" scope/);
  });

  test('a query without a key is a 401', async () => {
    const reply = await service.app.inject({
      method: 'POST',
      url: '/graphql',
      payload: { query: '{ liveModels { name } }' },
    });
    expect(reply.statusCode).toBe(401);
    expect(reply.json().errors[0].extensions.code).toBe('unauthorized');
  });
});

describe('API keys', () => {
  const metrics = { method: 'GET', url: '/metrics' };

  test('a key works within its scopes until it is revoked', async () => {
    const [reader, writer] = [await makeKey('read'), await makeKey('predict')];
    expect([
      await statusOf(metrics, bearer(reader.key)),
      await statusOf(metrics, bearer(writer.key)),
    ]).toEqual([200, 403]);

    await service.request('DELETE', `/admin/keys/${reader.id}`);
    expect(await statusOf(metrics, bearer(reader.key))).toBe(401);
  });

  test('a key is shown once, and only its hash is stored', async () => {
    const { key } = await makeKey('admin');
    const listed = await service.app.inject({ url: '/admin/keys', headers: bearer(key) });
    expect(listed.statusCode).toBe(200);
    expect(listed.body + JSON.stringify(await service.db.prisma.apiKey.findMany())).not.toContain(key);
  });
});
