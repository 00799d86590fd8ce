import { setTimeout as sleep } from 'node:timers/promises';
import { submitJob } from '../../src/queue/submit-job.js';
import { trainJob } from '../../src/queue/types/training.js';
import type { Database } from '../../src/store/database.js';
import { startWorker } from '../../test/support/processes.js';
import { type Bench, timed } from '../harness/bench.js';
import { scratchDatabase } from '../harness/databases.js';
import { importFolder } from '../harness/score-matrix.js';

const POLL_MS = 200;
/** The default, and a size at which growing outweighs the costs of a flow. */
const FOREST_SIZES = [100, 500];
const REQUEST = { model: 'comment-score', algorithm: 'random-forest', promote: false } as const;

interface Run {
  /** From the request to the stored version. */
  seconds: number;
  /** While the forests' parts were queued or running. */
  forestSeconds: number;
  digest: string | null;
}

/** One training on one single-threaded worker process, and then on two. */
export default async function fleet(bench: Bench): Promise<void> {
  const db = await scratchDatabase();
  try {
    await importFolder(bench, db, 'campus');
    for (const numTrees of FOREST_SIZES) await compareFleets(bench, db, numTrees);
  } finally {
    await db.close();
  }
}

async function compareFleets(bench: Bench, db: Database, numTrees: number): Promise<void> {
  const one = await trainOn(db, 1, numTrees);
  const two = await trainOn(db, 2, numTrees);
  if (one.digest !== two.digest) throw new Error('One worker and two trained different models');
  bench.report({
    name: `Grow the ${numTrees}-tree forests of comment-score on campus, two single-threaded workers, s`,
    value: two.forestSeconds,
    peer: { name: 'one worker', value: one.forestSeconds },
    target: { max: 1 / 1.6, of: 'ratio' },
  });
  bench.report({
    name: 'The whole job, with its features and tests, s',
    value: two.seconds,
    peer: { name: 'one worker', value: one.seconds },
  });
}

async function trainOn(db: Database, count: number, numTrees: number): Promise<Run> {
  const env = { DATABASE_URL: db.url, WORKER_THREADS: '1' };
  const workers = await Promise.all(Array.from({ length: count }, () => startWorker(env)));
  try {
    await awaitIdle(db);
    await db.prisma.job.deleteMany();
    const { seconds } = await timed(async () => {
      await submitJob(db, trainJob, { ...REQUEST, params: { numTrees } });
      await awaitIdle(db);
    });
    const failed = await db.prisma.job.findFirst({ where: { state: 'failed' } });
    if (failed) throw new Error(`The job ${failed.type} failed: ${failed.error}`);
    const { rows } = await db.pool.query(`
      SELECT extract(epoch FROM max(finished_at) - min(created_at))::float8 AS seconds
      FROM jobs WHERE type = 'grow-trees'`);
    const { payload } = await db.prisma.modelVersion.findFirstOrThrow({
      orderBy: { id: 'desc' },
      include: { payload: true },
    });
    return { seconds, forestSeconds: rows[0].seconds, digest: payload.sha256 };
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

async function awaitIdle(db: Database): Promise<void> {
  while ((await db.prisma.job.count({ where: { finishedAt: null } })) > 0) await sleep(POLL_MS);
}
