import { readFileSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { importFile } from '../../src/ingest/import-file.js';
import type { Database } from '../../src/store/database.js';
import { runOnServer } from '../../test/support/database.js';
import type { Bench } from './bench.js';
import { cachedDatabase, joinBenchServer } from './databases.js';
import { peakMegabytesOf } from './run-measured.js';

export const HOCKEY_COPIES = 10;
const LARGE_STORE = 'hockey_times_ten';
/** Whole weeks, so that weekdays stay, and longer than the 24 days that the data spans. */
const SHIFT_SECONDS = 28 * 86_400;
const LINES_PER_CHUNK = 1000;

const ID_FIELD = /"(id|link_id|parent_id)":"(t[13]_)?/g;
const TIME_FIELD = /"(created_utc|retrieved_on)":("?)(\d+)/g;

/**
 * Copies `from` up to `to` of a hockey file, as JSON Lines. Each has ids of its own and comes four weeks
 * after the one before; authors, subreddits and texts repeat. Copy 0 is the data as it is.
 */
export function* hockeyCopies(
  bench: Bench,
  file: 'comments' | 'submissions',
  from: number,
  to: number,
): Generator<Buffer> {
  const lines = gunzipSync(readFileSync(bench.file(`hockey/${file}.ndjson.gz`)))
    .toString()
    .trimEnd()
    .split('\n');
  for (let copy = from; copy < to; copy++) {
    for (let start = 0; start < lines.length; start += LINES_PER_CHUNK) {
      const text = `${lines.slice(start, start + LINES_PER_CHUNK).join('\n')}\n`;
      yield Buffer.from(copy === 0 ? text : shift(text, copy));
    }
  }
}

function shift(text: string, copy: number): string {
  return text
    .replace(ID_FIELD, `"$1":"$2z${copy}`)
    .replace(
      TIME_FIELD,
      (_, field, quote, time) => `"${field}":${quote}${Number(time) + copy * SHIFT_SECONDS}`,
    );
}

export interface ImportCost {
  comments: number;
  /** From the first byte to settled indexes, without the start of the process. */
  seconds: number;
  peakMegabytes: number;
}

/** Fills a database by `karmacast import`, from one file of posts and one of comments. */
export async function importHockey(bench: Bench, db: Database, copies: number): Promise<ImportCost> {
  await importFile(db, hockeyCopies(bench, 'submissions', 0, copies));
  const path = join(bench.scratch, 'comments.jsonl');
  await writeFile(path, hockeyCopies(bench, 'comments', 0, copies));
  const peakMegabytes = await peakMegabytesOf(db, ['import', path]);
  await rm(path);
  const { imported, startedAt, finishedAt } = await db.prisma.import.findFirstOrThrow({
    where: { source: path },
  });
  return {
    comments: Number(imported),
    seconds: (Number(finishedAt) - Number(startedAt)) / 1000,
    peakMegabytes,
  };
}

/** 2,577,550 comments in ten copies of hockey, built once and kept. Do not change its comments or posts. */
export function largeStore(bench: Bench, onBuilt?: (cost: ImportCost) => void): Promise<Database> {
  return cachedDatabase(LARGE_STORE, async (db) => {
    const cost = await importHockey(bench, db, HOCKEY_COPIES);
    onBuilt?.(cost);
    // What autovacuum would do in the middle of someone's timing.
    await db.pool.query('VACUUM (ANALYZE) comments, submissions');
    await db.prisma.job.deleteMany();
  });
}

export async function dropLargeStore(): Promise<void> {
  const server = await joinBenchServer();
  await runOnServer(server.url, `DROP DATABASE IF EXISTS ${LARGE_STORE} WITH (FORCE)`).finally(server.leave);
}
