import { expect, onTestFinished, test } from 'vitest';
import { generateCorpus } from '../../src/demo/corpus.js';
import { corpusFiles } from '../../src/demo/files.js';
import { MODEL_NAMES } from '../../src/queue/types/training.js';
import { createEmptyDatabase } from '../support/database.js';
import { clientOf } from '../support/http.js';
import { startKarmacast, startServer, startWorker } from '../support/processes.js';
import { hasRedis, startRedis } from '../support/redis.js';
import { waitUntil } from '../support/wait.js';

test.runIf(hasRedis)(
  'two API processes and two workers, started together, share one Postgres and Redis',
  { timeout: 300_000 },
  async () => {
    const [db, redis] = await Promise.all([createEmptyDatabase(), startRedis()]);
    const env = { DATABASE_URL: db.url, REDIS_URL: redis.url, WORKER_THREADS: '1' };
    const processes = await Promise.all([
      startServer(['--no-workers'], env),
      startServer(['--no-workers'], env),
      startWorker(env),
      startWorker(env),
    ]);
    onTestFinished(async () => {
      await Promise.all(processes.map((process) => process.stop()));
      await Promise.all([redis.stop(), db.close()]);
    });
    const token = (await startKarmacast(['token'], env).exited).stdout.trim();
    const [first, second] = processes
      .slice(0, 2)
      .map(({ url }) => clientOf(url, { authorization: `Bearer ${token}` }));

    // Nothing waits for the imports: training must do that by itself.
    const files = corpusFiles(generateCorpus({ comments: 1500, submissions: 400, labels: 300 }));
    await Promise.all(
      files.map(({ bytes }, index) => [first, second][index % 2].post('/admin/imports', bytes)),
    );
    const [one, other] = await Promise.all([first.post('/admin/train'), second.post('/admin/train')]);
    expect(one.body).toEqual(other.body);

    const { result } = await second.waitForJob(one.body.jobId);
    expect(new Set(result.models.map(({ name }) => name))).toEqual(new Set(MODEL_NAMES));

    const draft = { body: 'Well said.', subreddit: 'demo_space', createdAt: '2025-02-01' };
    const { body } = await second.post('/predict/score', draft);
    expect(body.model).toEqual({ name: 'comment-score', version: 1 });
    await waitUntil(async () => (await first.get('/info')).body.models.length === result.models.length);
    expect((await first.post('/predict/score', draft)).body).toEqual(body);

    expect((await first.get('/search?q=monorail')).body.items).not.toHaveLength(0);
    const states = await first.post('/graphql', {
      query: '{ sentimentByState(target: "monorail") { code } }',
    });
    expect(states.body.data.sentimentByState).not.toHaveLength(0);
  },
);
