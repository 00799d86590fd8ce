import { setTimeout as sleep } from 'node:timers/promises';
import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { PrismaClient } from './generated/client.js';

/** Bounds the wait for a connection, so that an absent or swamped Postgres is an error and not a hang. */
export const CONNECT_TIMEOUT_MS = 4000;
/** Prisma's default of 5 s would abort a transaction that merely waits its turn on a busy machine. */
const TRANSACTION_TIMEOUT_MS = 120_000;
const POOL_SIZE = 10;

export interface Database {
  url: string;
  /** For ordinary reads and writes. */
  prisma: PrismaClient;
  /** The same connections, for COPY and for SQL that Prisma cannot say. */
  pool: pg.Pool;
  /** Fails every query in flight. A half-open connection would otherwise wait for ever. */
  dropConnections(): void;
  close(): Promise<void>;
}

/** A pool, or one client inside a transaction. */
export type Queryable = Pick<pg.Pool, 'query'>;

export function connectDatabase(url: string): Database {
  const pool = new pg.Pool({ ...connectionOptions(url), max: POOL_SIZE });
  const clients = new Set<pg.Client>();
  pool.on('connect', (client) => {
    clients.add(client as unknown as pg.Client);
    client.on('error', ignore);
  });
  pool.on('remove', (client) => clients.delete(client as unknown as pg.Client));
  pool.on('error', ignore);
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool),
    transactionOptions: { maxWait: CONNECT_TIMEOUT_MS, timeout: TRANSACTION_TIMEOUT_MS },
  });
  return {
    url,
    prisma,
    pool,
    dropConnections(): void {
      for (const client of clients) client.connection.stream.destroy();
    },
    async close(): Promise<void> {
      await prisma.$disconnect();
      // Work that was cut off may never give its connection back.
      await Promise.race([pool.end(), sleep(CONNECT_TIMEOUT_MS, undefined, { ref: false })]);
    },
  };
}

/** A connection of the caller's own, for a lock that must last as long as a session. */
export async function openSession(url: string, queryTimeoutMs?: number): Promise<pg.Client> {
  const session = new pg.Client({ ...connectionOptions(url), query_timeout: queryTimeoutMs });
  session.on('error', ignore);
  await session.connect();
  return session;
}

export async function inTransaction<Result>(
  db: Database,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const client = await db.pool.connect();
  try {
    await client.query('BEGIN');
    const result = await work(client);
    await client.query('COMMIT');
    client.release();
    return result;
  } catch (error) {
    // Closing rolls back, and works even in the middle of a COPY.
    client.release(true);
    throw error;
  }
}

export function connectionOptions(url: string): pg.ClientConfig {
  return {
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    keepAliveInitialDelayMillis: 10_000,
    application_name: 'karmacast',
    // Prisma reads and writes times as if the session were in UTC. JIT costs our queries more than it saves.
    options: '-c TimeZone=UTC -c jit=off',
  };
}

/** A lost connection also fails its query, which reports it. Unheard, the event would end the process. */
function ignore(): void {}
