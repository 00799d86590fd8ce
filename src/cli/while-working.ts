import { startWorkers } from '../../jobs/worker.js';
import { JobQueue } from '../queue/job-queue.js';
import { createLog } from './create-log.js';
import type { Session } from './with-store.js';

/** Takes jobs for as long as `work` lasts. */
export async function whileWorking<Result>(
  { config, db }: Session,
  work: () => Promise<Result>,
): Promise<Result> {
  const log = createLog(config);
  const queue = await JobQueue.open(db, config.redisUrl, log);
  const workers = await startWorkers({ config, db, queue, log });
  try {
    return await work();
  } finally {
    await workers.stop();
    await queue.close();
  }
}
