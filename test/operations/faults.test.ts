import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { request as httpRequest } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Cluster } from '../../src/store/embedded/cluster.js';
import { clientOf } from '../support/http.js';
import { startServer } from '../support/processes.js';
import { startProxy } from '../support/proxy.js';
import { QUEUE_BACKENDS, startRedis } from '../support/redis.js';
import { ADMIN_TOKEN } from '../support/service.js';
import { createTrainedDatabase } from '../support/trained-store.js';
import { waitUntil } from '../support/wait.js';

const DRAFT = { body: 'Well said.', subreddit: 'demo_space' };
const QUICK_TRAINING = { model: 'post-score', algorithm: 'mean' };

describe.each(QUEUE_BACKENDS)('a server whose queue is on %s', (backend) => {
  let home;
  let postgres;
  let db;
  let proxy;
  let redis;
  let server;
  let api;

  beforeAll(async () => {
    home = await mkdtemp(join(tmpdir(), 'karmacast-'));
    postgres = new Cluster(home);
    await postgres.create();
    await postgres.start(undefined, ['fsync=off']);
    db = await createTrainedDatabase(undefined, async () => ({
      url: await postgres.url(),
      leave: () => postgres.stop(),
    }));
    proxy = await startProxy(db.url);
    redis = backend === 'redis' ? await startRedis() : undefined;
    server = await startServer([], { DATABASE_URL: proxy.url, REDIS_URL: redis?.url, ADMIN_TOKEN });
    api = clientOf(server.url);
  });
  afterAll(async () => {
    await server.stop('SIGKILL');
    await redis?.stop();
    proxy.close();
    await db.close();
    await rm(home, { recursive: true });
  });

  async function expectPostgresMissed() {
    const refusals = await Promise.all([
      api.get('/search?q=monorail'),
      api.get('/admin/jobs'),
      api.get('/health/ready'),
      api.post('/admin/train'),
      api.post('/graphql', { query: '{ sentimentOverall { comments } }' }),
    ]);
    expect(refusals.map(({ status }) => status)).toEqual([503, 503, 503, 503, 503]);
    expect(refusals[0].headers.get('retry-after')).toBe('2');
    expect((await api.post('/predict/score', DRAFT)).status).toBe(200);
    expect((await api.post('/predict/sentiment', { text: 'Lovely.', target: 'monorail' })).status).toBe(200);
  }

  async function expectRecovery() {
    await waitUntil(async () => (await api.get('/health/ready')).status === 200);
    const { jobId } = (await api.post('/admin/train', QUICK_TRAINING)).body;
    expect(await api.waitForJob(jobId)).toMatchObject({ state: 'completed' });
  }

  test('outlasts a restart of Postgres, and finishes the job that it had accepted', async () => {
    const { jobId } = (await api.post('/admin/train', QUICK_TRAINING)).body;
    await postgres.stop();
    await expectPostgresMissed();

    await postgres.start(Number(new URL(db.url).port), ['fsync=off']);
    expect(await api.waitForJob(jobId)).toMatchObject({ state: 'completed' });
    await expectRecovery();
  });

  test.runIf(backend === 'postgres')('does not hang on a Postgres that goes silent', async () => {
    proxy.silence();
    await expectPostgresMissed();
    proxy.restore();
    await expectRecovery();
  });

  test.runIf(backend === 'redis')('finishes accepted jobs when Redis comes back empty', async () => {
    const accepted = await Promise.all(
      [1, 2].map((seed) => api.post('/admin/train', { ...QUICK_TRAINING, seed })),
    );
    await redis.stop('SIGKILL');
    expect([(await api.post('/admin/train')).status, (await api.get('/health/ready')).status]).toEqual([
      503, 503,
    ]);
    expect([
      (await api.post('/predict/score', DRAFT)).status,
      (await api.get('/search?q=monorail')).status,
    ]).toEqual([200, 200]);

    redis = await startRedis(redis.port);
    for (const { body } of accepted)
      expect(await api.waitForJob(body.jobId)).toMatchObject({ state: 'completed' });
    await expectRecovery();
  });

  test('on SIGTERM answers the request in hand, hands its job back, and has logged no token', async () => {
    const { jobId } = (await api.post('/admin/train', { model: 'comment-score', tune: true })).body;
    await api.waitForJob(jobId, ({ progress }) => progress > 0);
    const inHand = httpRequest(`${server.url}/predict/score`, {
      method: 'POST',
      headers: { expect: '100-continue' },
    });
    inHand.flushHeaders();
    await once(inHand, 'continue');

    const exited = server.stop('SIGTERM');
    await waitUntil(() =>
      api.get('/health/live').then(
        ({ status }) => status !== 200,
        () => true,
      ),
    );
    const [reply] = await once(inHand.end(JSON.stringify(DRAFT)), 'response');
    expect(await json(reply)).toHaveProperty('score');

    const { code, stdout, stderr } = await exited;
    expect(code).toBe(0);
    expect(stdout + stderr).not.toContain(ADMIN_TOKEN);
    expect(await db.prisma.job.findUnique({ where: { id: jobId } })).toMatchObject({ finishedAt: null });
    // A run that was cut off, and not handed back, would still count as an attempt.
    expect(await db.prisma.job.count({ where: { finishedAt: null, attempts: { gt: 0 } } })).toBe(0);
  });
});
