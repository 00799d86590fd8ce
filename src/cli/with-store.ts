import { constants } from 'node:os';
import { type Config, readConfig } from '../config.js';
import type { Database } from '../store/database.js';
import { openStore } from '../store/open-store.js';

/** After a signal, work that has not ended by itself in this time is cut off. */
const DRAIN_TIMEOUT_MS = 25_000;
/** Under `npm start` one Ctrl-C arrives twice: from the terminal, and passed on by npm. */
const SIGNAL_ECHO_MS = 1000;
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export interface Session {
  config: Config;
  db: Database;
  /** Aborts on Ctrl-C or SIGTERM. */
  stopping: AbortSignal;
}

export interface SessionOptions {
  /** Default: from the environment. */
  config?: Config;
  /** Whether the work ends by itself once `stopping` aborts. Default: it is cut off at once. */
  drains?: boolean;
}

/** Runs a command on the database, and closes that however the command ends. */
export async function withStore(
  work: (session: Session) => Promise<void>,
  options: SessionOptions = {},
): Promise<void> {
  const { config = readConfig(process.env), drains = false } = options;
  const stop = new AbortController();
  const cutOff = new Promise<NodeJS.Signals>((resolve) => {
    let firstAt = Number.POSITIVE_INFINITY;
    for (const signal of STOP_SIGNALS) {
      process.on(signal, () => {
        firstAt = Math.min(firstAt, Date.now());
        stop.abort();
        setTimeout(resolve, drains && Date.now() - firstAt < SIGNAL_ECHO_MS ? DRAIN_TIMEOUT_MS : 0, signal);
      });
    }
  });

  const db = await openStore(config);
  try {
    const signal = await Promise.race([work({ config, db, stopping: stop.signal }), cutOff]);
    if (!signal) return;
    process.exitCode = 128 + constants.signals[signal];
    db.dropConnections();
  } finally {
    await db.close();
  }
}

export function untilAborted(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) =>
    signal.aborted ? resolve(undefined) : signal.addEventListener('abort', resolve),
  );
}
