import type { Logger } from 'pino';
import type { Config } from '../config.js';
import { TRAINERS } from '../models/catalog.js';
import { LiveModels } from '../models/registry/live-models.js';
import { JobQueue } from '../queue/job-queue.js';
import type { Database } from '../store/database.js';
import { ensureAdminToken, isSynthetic } from '../store/settings/installation.js';

/** All that routes and resolvers depend on. */
export interface Services {
  config: Config;
  db: Database;
  queue: JobQueue;
  models: LiveModels;
  log: Logger;
  adminToken: string;
  /** Whether the database holds the demo's generated corpus. */
  synthetic: boolean;
}

declare module 'fastify' {
  interface FastifyInstance {
    services: Services;
  }
}

export async function openServices(config: Config, db: Database, log: Logger): Promise<Services> {
  return {
    config,
    db,
    log,
    adminToken: config.adminToken ?? (await ensureAdminToken(db)),
    synthetic: await isSynthetic(db),
    models: new LiveModels(
      db,
      TRAINERS.map(({ kind }) => kind),
      log,
    ),
    // Last, because it alone must be closed.
    queue: await JobQueue.open(db, config.redisUrl, log),
  };
}
