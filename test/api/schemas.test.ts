import { mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { printSchema } from 'graphql';
import { generateApi } from 'swagger-typescript-api';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '../../src/package-root.js';
import { startService } from '../support/service.js';
import { createTrainedDatabase } from '../support/trained-store.js';

const OPENAPI_FILE = join(packageRoot, 'openapi/openapi.json');

let db;
let service;
beforeAll(async () => {
  db = await createTrainedDatabase();
  service = await startService({ db, workers: false });
});
afterAll(async () => {
  await service.close();
  await db.close();
});

test('openapi/ is current (if not, run `npm run schemas`)', async () => {
  await expect(`${JSON.stringify(service.app.swagger(), null, 2)}\n`).toMatchFileSnapshot(OPENAPI_FILE);
  await expect(`${printSchema(service.app.graphql.schema)}\n`).toMatchFileSnapshot(
    join(packageRoot, 'openapi/schema.graphql'),
  );
});

test('every JSON request has an example, and the prediction routes accept theirs', async () => {
  const requests = Object.entries(service.app.swagger().paths).flatMap(([path, methods]) =>
    Object.values(methods).flatMap(({ requestBody }) => {
      const json = requestBody?.content['application/json'];
      return json ? [{ path, ...json }] : [];
    }),
  );
  expect(requests.length).toBeGreaterThan(15);
  for (const { path, schema, example = schema.example, examples = {} } of requests) {
    const bodies = [...(example ? [example] : []), ...Object.values(examples).map(({ value }) => value)];
    expect(bodies.length, path).toBeGreaterThan(0);
    if (path.startsWith('/admin/')) continue;
    for (const body of bodies) expect((await service.post(path, body)).status, path).not.toBe(400);
  }
});

test('a client generated from the OpenAPI schema makes a prediction', async () => {
  const output = await mkdtemp(join(packageRoot, 'node_modules/.cache/karmacast/client-'));
  await generateApi({
    spec: service.app.swagger(),
    output,
    fileName: 'client.mts',
    silent: true,
    toJS: true,
  });
  const { Api } = await import(join(output, 'client.js'));
  await rm(output, { recursive: true });

  const client = new Api({ baseUrl: await service.app.listen({ host: '127.0.0.1', port: 0 }) });
  const draft = {
    body: 'Thanks, that was well put.',
    subreddit: 'demo_space',
    createdAt: '2025-02-01T12:00:00Z',
  };
  const { data } = await client.predict.postPredictScore(draft);
  expect(data.model.name).toBe('comment-score');
  expect(data).toEqual((await service.post('/predict/score', draft)).body);
});
