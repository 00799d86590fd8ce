import fc from 'fast-check';
import { afterAll, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { ArcticShift } from '../../src/ingest/fetch/arctic-shift.js';
import { fetchSubreddit } from '../../src/ingest/fetch/fetch-subreddit.js';
import { walkPages } from '../../src/ingest/fetch/walk-pages.js';
import { createTestDatabase } from '../support/database.js';
import { pageOf, startStandIn } from './stand-in.js';
import { comment, emptyCorpus, post, SEEDED } from './support.js';

const START = 1_420_070_400;
const REQUEST = { subreddit: 'tea', from: START * 1000, to: (START + 1000) * 1000 };
const ROWS = {
  posts: [post('early'), post('post', { created_utc: START }), post('late', { created_utc: START + 1000 })],
  // Seven a second, so that every page ends inside a tie.
  comments: Array.from({ length: 250 }, (_, index) =>
    comment(`c${index}`, { created_utc: START + Math.floor(index / 7) }),
  ),
};

let db;
beforeAll(async () => {
  db = await createTestDatabase();
});
afterAll(() => db.close());
beforeEach(() => emptyCorpus(db));

async function setUp(mishap?, rows = ROWS) {
  const standIn = await startStandIn(rows, mishap);
  onTestFinished(standIn.close);
  const waits = [];
  // The clock moves only by the client's own waits.
  vi.setSystemTime(Date.now());
  onTestFinished(() => vi.useRealTimers());
  const service = new ArcticShift(standIn.url, async (milliseconds) => {
    waits.push(milliseconds);
    vi.setSystemTime(Date.now() + milliseconds);
  });
  return { ...standIn, waits, run: () => fetchSubreddit(db, service, REQUEST, () => {}) };
}

test('takes every row in the dates once, whether or not the bounds are inclusive', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(12), { maxLength: 12 }),
      fc.integer({ min: 1, max: 8 }),
      fc.boolean(),
      async (rowsBySecond, limit, isInclusive) => {
        const rows = rowsBySecond.flatMap((count, second) =>
          Array.from({ length: count }, (_, index) => ({ id: `${second}-${index}`, created_utc: second })),
        );
        const service = {
          async search(search) {
            const records = pageOf(rows, { limit, ...search }, isInclusive);
            return { records, isFull: records.length === (search.limit ? 100 : limit) };
          },
        };
        const taken = [];
        for await (const { records } of walkPages(
          service,
          { start: { second: 2, seen: [] }, end: 9 },
          expect.unreachable,
        )) {
          taken.push(...records.map(({ id }) => id));
        }
        const wanted = rows.filter(({ created_utc }) => created_utc >= 2 && created_utc < 9);
        expect(taken.sort()).toEqual(wanted.map(({ id }) => id).sort());
      },
    ),
    SEEDED,
  ));

test('gets everything through an empty page, 422, 429, 5xx and a dropped connection', async () => {
  const mishaps = {
    1: { body: { data: [] } },
    5: { status: 422, body: { data: null, error: 'Timeout. Maybe slow down a bit' } },
    7: {
      status: 429,
      headers: { 'x-ratelimit-reset': '42' },
      body: { data: null, error: 'Too many requests' },
    },
    9: { status: 502, body: '<html>' },
    10: 'hang up',
  };
  const { run, queries, waits } = await setUp((nth) => mishaps[nth]);
  expect(await run()).toMatchObject({ read: 251, imported: 251, duplicates: 0, warnings: [] });
  expect(queries[0]).toMatchObject({ endpoint: 'posts', subreddit: 'tea', sort: 'asc', limit: '100' });
  expect(queries[5].limit).toBe('50');
  expect(waits.slice(0, 11)).toEqual([0, 500, 500, 500, 500, 1000, 500, 42_000, 500, 1000, 2000]);
});

test('fails with the cause when the service stays down, and the same request goes on from there', async () => {
  let isDown = true;
  const { run, queries } = await setUp((_, { endpoint, after }) =>
    isDown && endpoint === 'comments' && after > START
      ? { status: 503, body: { data: null, error: 'Maintenance' } }
      : undefined,
  );
  await expect(run()).rejects.toThrow('failed 8 times in a row (HTTP 503: Maintenance)');
  expect(await db.prisma.comment.count()).toBe(100);
  isDown = false;
  queries.length = 0;
  expect(await run()).toMatchObject({ read: 251, imported: 251, duplicates: 0 });
  expect(Number(queries.find(({ endpoint }) => endpoint === 'comments').after)).toBe(START + 13);
});

test('does not retry a refusal', async () => {
  const { run, queries } = await setUp(() => ({
    status: 400,
    body: { data: null, error: 'Invalid subreddit' },
  }));
  await expect(run()).rejects.toThrow('refused the request (HTTP 400: Invalid subreddit)');
  expect(queries).toHaveLength(1);
});

test('warns when one second holds more rows than it can reach', async () => {
  const { run } = await setUp(undefined, {
    posts: [],
    comments: ROWS.comments.map((row) => ({ ...row, created_utc: START })),
  });
  expect(await run()).toMatchObject({
    imported: 200,
    warnings: [expect.stringContaining('Some may be missing')],
  });
});
