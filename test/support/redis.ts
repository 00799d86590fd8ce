import { spawnSync } from 'node:child_process';
import { findFreePort } from '../../src/store/embedded/cluster.js';
import { startProcess } from './processes.js';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;

/** For `describe.each`. Redis is left out where it is not installed, which the test run reports. */
export const QUEUE_BACKENDS = hasRedis ? ['postgres', 'redis'] : ['postgres'];

/** A Redis of the caller's own that stores nothing, so a restart on its port comes back empty. */
export async function startRedis(port?: number) {
  const chosen = port ?? (await findFreePort());
  const redis = startProcess('redis-server', ['--bind', '127.0.0.1', '--port', String(chosen), '--save', '']);
  await redis.waitForOutput(/Ready to accept connections/);
  return { ...redis, port: chosen, url: `redis://127.0.0.1:${chosen}` };
}

/** The settings that choose a queue back end, and how to stop it. */
export async function startQueueBackend(name: string) {
  const redis = name === 'redis' ? await startRedis() : undefined;
  const env: Record<string, string> = redis ? { REDIS_URL: redis.url } : {};
  return { env, stop: async () => redis?.stop() };
}
