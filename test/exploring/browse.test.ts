import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MAX_NESTING } from '../../src/analytics/browse/thread.js';
import { buildProfiles } from '../../src/analytics/profiles/build-profiles.js';
import { generateCorpus } from '../../src/demo/corpus.js';
import { spearman } from '../../src/ml/metrics.js';
import { countStatements } from '../support/count-statements.js';
import { startService } from '../support/service.js';
import { allPages, comment, DAY, getOk, HOUR, idsOf, post, START, store } from './support.js';

const CHAIN = MAX_NESTING + 10;
const corpus = generateCorpus({ comments: 600 });
const under = (parent: string, fields = {}) => ({ parent_id: `t1_${parent}`, ...fields });
const records = [
  post('p1', 'Game thread', { score: 40 }),
  comment('a', 'first', { score: 2, created_utc: START + 1, author_flair_text: 'Texas' }),
  comment('b', 'second', { score: 7, created_utc: START + 2, author: 'Bob' }),
  comment('a1', '[deleted]', under('a', { author: '[deleted]', score: -3, created_utc: START + HOUR })),
  comment('a2', 'reply', under('a', { score: 100, created_utc: START + HOUR + 1 })),
  comment('a21', 'deeper', under('a2', { score: null, created_utc: START + DAY })),
  comment(
    'lost',
    'orphan',
    under('gone', { score: 500, created_utc: START + DAY + 1, retrieved_on: START + DAY + 60 }),
  ),
  comment('x', 'loop', under('y', { link_id: 't3_loop', subreddit: 'odd' })),
  comment('y', 'loop', under('x', { link_id: 't3_loop', subreddit: 'odd' })),
  ...Array.from({ length: CHAIN }, (_, n) =>
    comment(`k${n}`, 'chain', under(`k${n - 1}`, { link_id: 't3_chain', subreddit: 'odd' })),
  ),
];

let service;
const outline = (nodes) =>
  nodes.map(({ id, replies }) => (replies.length ? `${id}(${outline(replies)})` : id)).join(' ');

beforeAll(async () => {
  service = await startService({ workers: false });
  expect((await service.get('/profile')).body).toMatchObject({ status: 422, code: 'not-enough-data' });
  await store(service.db, [...records, ...corpus.submissions, ...corpus.comments]);
  await service.db.prisma.job.deleteMany();
  await buildProfiles({ db: service.db, progress: async () => {} });
});
afterAll(() => service.close());

describe('threads', () => {
  test.each([
    [{}, 'lost b a(a2(a21) a1)'],
    [{ sort: 'date', order: 'asc' }, 'a(a1 a2(a21)) b lost'],
    [{ root: 't1_a2' }, 'a2(a21)'],
  ])('are trees: %j', async (query, tree) => {
    const { post, items } = await getOk(service, '/posts/T3_P1/thread', query);
    expect(post).toMatchObject({ title: 'Game thread', commentCount: 6, placeholder: false });
    expect(outline(items)).toBe(tree);
  });

  test('go on where a page ended, at the same depth', async () => {
    const items = await allPages(service, '/posts/p1/thread', { limit: 3 });
    expect(outline(items)).toBe('lost b a a2(a21) a1');
    expect(items.map(({ depth, replyCount }) => [depth, replyCount]).slice(2)).toEqual([
      [0, 2],
      [1, 1],
      [1, 0],
    ]);
  });

  test('lose nothing to a loop or a long chain', async () => {
    expect(outline((await getOk(service, '/posts/loop/thread')).items)).toBe('y(x)');
    const { post, items } = await getOk(service, '/posts/chain/thread');
    expect(post).toMatchObject({ placeholder: true, title: null });
    expect(items.map(({ depth }) => depth)).toEqual([0, MAX_NESTING]);
    expect(outline(items).match(/k/g)).toHaveLength(CHAIN);
  });

  test.each([
    '/posts/nope',
    '/posts/nope/thread',
    '/posts/p1/thread?root=x',
    '/comments/nope',
    '/subreddits/nope',
  ])('%s is a 404', async (url) => {
    expect((await service.get(url)).body).toMatchObject({ status: 404, code: 'not-found' });
  });
});

describe('lists', () => {
  test('posts, by their number of comments', async () => {
    const posts = await allPages(service, '/posts', { sort: 'comments', limit: 20 });
    const counts = posts.map(({ commentCount }) => commentCount);
    expect(posts).toHaveLength(corpus.submissions.length + 3);
    expect(counts).toEqual(counts.toSorted((a, b) => b - a));
  });

  test('top-level comments, with those whose parent is lost', async () => {
    const { items } = await getOk(service, '/comments', { submissionId: 'p1', topLevel: true });
    expect(idsOf(items)).toEqual(['lost', 'b', 'a']);
  });

  test('subreddits, by prefix and by engagement', async () => {
    expect((await getOk(service, '/subreddits', { prefix: 'r/HO' })).items).toMatchObject([
      { name: 'Hockey' },
    ]);
    expect((await getOk(service, '/subreddits', { prefix: '%' })).items).toEqual([]);
    const ranked = await allPages(service, '/subreddits', { sort: 'engagement', limit: 2 });
    expect(ranked.map(({ engagementRank }) => engagementRank)).toEqual([1, 2, 3, 4, 5]);
    expect(ranked.at(-1).name).toBe('Hockey');
  });
});

describe('GraphQL', () => {
  test('follows every link between stored rows', async () => {
    const { data, errors } = await service.graphql(`{
      comment(id: "t1_a1") {
        body author { name } subreddit { name commentCount comments(limit: 1) { items { id } } }
        parent { flair replies(sort: SCORE, limit: 1) { items { id } nextCursor } }
        post { author { posts(subreddit: "hockey") { items { id } } } comments(minScore: 100) { items { id } } }
      }
      author(name: "BOB") { name comments { items { id } } }
      thread(id: "p1", root: "a2") { items { depth comment { id } } }
      post(id: "nope") { id }
    }`);
    expect(errors).toBeUndefined();
    expect(data).toEqual({
      comment: {
        body: null,
        author: null,
        subreddit: { name: 'Hockey', commentCount: 6, comments: { items: [{ id: 'lost' }] } },
        parent: { flair: 'Texas', replies: { items: [{ id: 'a2' }], nextCursor: expect.any(String) } },
        post: {
          author: { posts: { items: [{ id: 'p1' }] } },
          comments: { items: [{ id: 'lost' }, { id: 'a2' }] },
        },
      },
      author: { name: 'Bob', comments: { items: [{ id: 'b' }] } },
      thread: {
        items: [
          { depth: 1, comment: { id: 'a2' } },
          { depth: 2, comment: { id: 'a21' } },
        ],
      },
      post: null,
    });
  });

  test('pages a nested list', async () => {
    const ids = [];
    let cursor = null;
    do {
      const query =
        'query ($cursor: String) { post(id: "p1") { comments(sort: SCORE, limit: 1, cursor: $cursor) { items { id } nextCursor } } }';
      const page = (await service.graphql(query, { cursor })).data.post.comments;
      ids.push(...idsOf(page.items));
      cursor = page.nextCursor;
    } while (cursor);
    expect(ids).toEqual(['lost', 'a2', 'b', 'a', 'a1', 'a21']);
  });

  test('a nested query makes the same number of SQL calls for few rows as for many', async () => {
    const query = `query ($limit: Int!) { subreddits(prefix: "demo", limit: $limit) { items {
      commentScoreBy { year { count } }
      posts(sort: COMMENTS, limit: $limit) { items {
        comments(topLevel: true, order: ASC, limit: 10) { items {
          post { id } subreddit { name }
          replies(limit: 2) { items { id parent { id } author { comments(limit: 1) { items { id } } } } }
        } }
      } }
    } } }`;
    const few = await countStatements(() => service.graphql(query, { limit: 2 }));
    const many = await countStatements(() => service.graphql(query, { limit: 20 }));
    const rows = ({ result }) => JSON.stringify(result.data).split('"id"').length;
    expect(rows(many)).toBeGreaterThan(4 * rows(few));
    expect(many.statements).toBe(few.statements);
  });

  test('names a bad argument', async () => {
    const { errors } = await service.graphql('{ comments(limit: 1001) { items { id } } }');
    expect(errors).toMatchObject([
      { message: expect.stringContaining('limit'), extensions: { code: 'invalid-input' } },
    ]);
  });
});

describe('profiles', () => {
  test('a subreddit, from its settled scores', async () => {
    const profile = await getOk(service, '/subreddits/hockey');
    expect(profile).toMatchObject({
      postCount: 1,
      commentCount: 6,
      commentsPerPost: 6,
      authorCount: 2,
      commentScores: { p3: -3, median: 2, p97: 100 },
      postScores: { p3: 40, median: 40, p97: 40 },
    });
    expect(profile.engagement).toBeCloseTo(Math.cbrt(1 * 6 * 2));
    expect(profile.commentScoreBy.hourOfWeek).toEqual([
      { value: 0, count: 2, meanScore: 4.5, typicalScore: expect.closeTo(Math.sqrt(3 * 8) - 1) },
      { value: 1, count: 2, meanScore: 48.5, typicalScore: expect.closeTo(Math.sqrt(101 / 4) - 1) },
      { value: 24, count: 2, meanScore: null, typicalScore: null },
    ]);
    const values = Object.entries(profile.commentScoreBy).map(([unit, buckets]) => [
      unit,
      buckets.map(({ value }) => value),
    ]);
    expect(Object.fromEntries(values)).toMatchObject({
      hour: [0, 1],
      weekday: [0, 1],
      day: [6, 7],
      month: [1],
      year: [2020],
    });
  });

  test('the data, against a count made from the records', async () => {
    const all = [...records.slice(1), ...corpus.comments];
    const settled = all.filter(({ id, score }) => score !== null && id !== 'lost');
    const scores = settled.map(({ score }) => score).sort((a, b) => a - b);
    const withText = settled.filter(({ body }) => !/^\[(deleted|removed)\]$/.test(body));
    const { counts, comments, stale } = await getOk(service, '/profile');

    expect(stale).toBe(false);
    expect(counts).toMatchObject({
      comments: all.length,
      posts: corpus.submissions.length + 1,
      placeholderPosts: 2,
      subreddits: 5,
    });
    expect(Object.fromEntries(comments.missing.map(({ field, count }) => [field, count]))).toMatchObject({
      body: settled.length - withText.length,
      score: 1,
      settledScore: 2,
      parent: 2,
      post: CHAIN + 2,
    });
    expect(comments.scores).toMatchObject({ count: scores.length, min: scores[0], max: scores.at(-1) });
    for (const { percentile, score } of comments.scores.percentiles) {
      expect(score).toBe(scores[Math.ceil((percentile * scores.length) / 100) - 1]);
    }
    for (const { from, to, count } of comments.scores.histogram) {
      expect(count).toBe(scores.filter((score) => score >= from && score <= to).length);
    }
    const hours = withText.map(({ created_utc }) => new Date(created_utc * 1000).getUTCHours());
    const features = new Map(comments.correlations.features.map((each) => [each.feature, each.spearman]));
    expect(features.get('hour')).toBeCloseTo(
      spearman(
        withText.map(({ score }) => score),
        hours,
      ),
      9,
    );
    expect([...features.keys()]).toEqual(
      expect.arrayContaining(['threadAge', 'vader', 'subredditAuthors', 'isPoster']),
    );
  });

  test('say when they are stale', async () => {
    await store(service.db, [comment('late', 'news')]);
    await service.db.prisma.job.deleteMany();
    expect((await service.graphql('{ profile { stale } }')).data).toEqual({ profile: { stale: true } });
  });
});
