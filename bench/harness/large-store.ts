import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { importFile } from '../../src/ingest/import-file.js';
import type { Database } from '../../src/store/database.js';
import type { Bench } from './bench.js';
import { cachedDatabase } from './databases.js';

export const HOCKEY_COPIES = 10;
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

/** 2,577,550 comments in ten copies of hockey, built once and kept. Do not change its comments or posts. */
export function largeStore(bench: Bench): Promise<Database> {
  return cachedDatabase('hockey_times_ten', async (db) => {
    await importFile(db, hockeyCopies(bench, 'submissions', 0, HOCKEY_COPIES));
    await importFile(db, hockeyCopies(bench, 'comments', 0, HOCKEY_COPIES));
    // What autovacuum would do in the middle of someone's timing.
    await db.pool.query('VACUUM (ANALYZE) comments, submissions');
    await db.prisma.job.deleteMany();
  });
}
