import { describe, expect, test } from 'vitest';
import { toReading } from '../../src/ingest/records/to-reading.js';
import { comment, post } from './support.js';

const NEW_YEAR = Date.UTC(2015, 0, 1);
const SECONDS = NEW_YEAR / 1000;
const DAY = 86_400;

function reasonFor(record, options = {}) {
  try {
    return toReading(record, options);
  } catch (fault) {
    return fault.reason;
  }
}

describe('a comment', () => {
  test.each([
    [{ created_utc: '1420070400.0' }, { createdAt: NEW_YEAR }],
    [{ created_utc: '1.4200704E9' }, { createdAt: NEW_YEAR }],
    [{ created_utc: '1 Jan 2015' }, { createdAt: NEW_YEAR }],
    [{ created_utc: 'Wed Dec 31 19:00:00 EST 2014' }, { createdAt: NEW_YEAR }],
    [{ created_utc: '20150101' }, { createdAt: NEW_YEAR }],
    [{ created_utc: null, created: SECONDS }, { createdAt: NEW_YEAR }],
    [{ edited: false }, { edited: false, editedAt: null }],
    [{ edited: 'false' }, { edited: false, editedAt: null }],
    [{ edited: true }, { edited: true, editedAt: null }],
    [{ edited: `${SECONDS}.0` }, { edited: true, editedAt: NEW_YEAR }],
    [{}, { edited: null, scoreSettled: true, parentId: null, submissionId: 'post' }],
    [{ score: null }, { score: null, scoreSettled: null }],
    [{ score: 'NaN' }, { score: null }],
    [{ score: 0 }, { score: 0 }],
    [{ score: '1,234' }, { score: 1234 }],
    [{ score: undefined, ups: 7, downs: 2 }, { score: 5 }],
    [{ body: 'a\u0000b \ud83d' }, { body: 'ab \ufffd' }],
    [{ body: '&gt; a &amp;amp; b' }, { body: '> a &amp; b' }],
    [
      { body: '[removed]', author: '[deleted]' },
      { body: null, author: null },
    ],
    [{ body: 'None' }, { body: 'None' }],
    [{ id: '1007046' }, { id: '1007046' }],
    [{ id: 1007046 }, { id: '1007046' }],
    [{ id: '1e5' }, { id: '1e5' }],
    [{ id: 'T1_100RYVP' }, { id: '100ryvp' }],
    [{ id: null, name: 't1_abc' }, { id: 'abc' }],
    [{ parent_id: 't1_post' }, { parentId: 'post' }],
    [{ parent_id: 'post' }, { parentId: null }],
    [{ parent_id: Number.parseInt('hex2oog', 36) }, { parentId: 'hex2oog' }],
    [{ link_id: undefined }, { submissionId: 'post' }],
    [
      { author: { name: 'Cy' }, subreddit: null, subreddit_name_prefixed: 'r/Pu_erh' },
      { author: 'Cy', subreddit: 'Pu_erh' },
    ],
    [
      {
        id: null,
        link_id: null,
        parent_id: null,
        subreddit: null,
        permalink: '/r/Oolong/comments/p1/a_title/c1/',
      },
      { id: 'c1', submissionId: 'p1', subreddit: 'Oolong' },
    ],
    [{ retrieved_on: SECONDS + DAY }, { scoreSettled: true }],
    [{ retrieved_on: SECONDS + DAY - 1 }, { scoreSettled: false }],
    [{ retrieved_on: null, retrieved_utc: SECONDS + 5 }, { scoreSettled: false }],
    [
      { retrieved_on: SECONDS + 5, _meta: { retrieved_2nd_on: SECONDS + 2 * DAY } },
      { scoreSettled: true, retrievedAt: (SECONDS + 2 * DAY) * 1000 },
    ],
    [{ score_hidden: 'True' }, { scoreSettled: false }],
  ])('%o reads as %o', (fields, expected) => {
    expect(toReading(comment('a', fields), {})).toMatchObject({ kind: 'comment', ...expected });
  });

  test.each([
    [{ created_utc: '01/02/2024' }, 'created_utc: "01/02/2024" could be day/month or month/day'],
    [{ created_utc: '1.42E+09' }, 'has lost digits'],
    [{ created_utc: '2015-04-31' }, 'is not a time'],
    [{ created_utc: '2015-01-01 10:00 IST' }, 'ambiguous time zone'],
    [{ created_utc: -5 }, 'is not between 1970 and 2100'],
    [{ score: '1.234' }, 'could be thousands or a decimal'],
    [{ score: 2.5 }, 'is not a whole number'],
    [{ score: 2 ** 31 }, 'is too large'],
    [{ id: '1.00E+05' }, 'a spreadsheet has changed'],
    [{ id: 'two words' }, 'is not an id'],
    [{ body: { a: 1 } }, 'body: an object is not text'],
    [{ body: 'x'.repeat(100_001) }, 'longer than the limit of 100,000'],
    [{ subject: 'Hello' }, 'private message'],
  ])('is rejected with its cause (%#)', (fields, reason) => {
    expect(reasonFor(comment('a', fields))).toContain(reason);
  });
});

test.each([
  [
    { url: 'https://www.Example.com/a?b=1&amp;c=2' },
    { url: 'https://www.Example.com/a?b=1&c=2', domain: 'example.com' },
  ],
  [
    { url: null, selftext: '' },
    { url: null, domain: null, body: null },
  ],
  [
    { subreddit: null, domain: 'self.Matcha' },
    { subreddit: 'Matcha', domain: null },
  ],
  [{ hide_score: true }, { scoreSettled: false }],
  [
    { body: 'text', url: 'https://reddit.com/r/Other/comments/zzz/x/' },
    { id: 'p', subreddit: 'Tea', body: 'text' },
  ],
])('a post with %o reads as %o', (fields, expected) => {
  expect(toReading(post('p', fields), {})).toMatchObject({ kind: 'submission', ...expected });
});

test('a record of no known kind is rejected with its fields', () => {
  expect(reasonFor({ id: 'a', link_id: 't3_p' })).toBe('it has no body; its fields are "id", "link_id"');
  expect(reasonFor({ colour: 'red' })).toBe('it has no body, title, label or count; its fields are "colour"');
});

test('a row with no id gets one from its content, whatever its score', () => {
  const idOf = (fields) => toReading(post('p', { id: undefined, ...fields }), {}).id;
  // Stored ids rest on this value, so it must never change.
  expect(idOf({})).toBe('xb636533f5554f4a6356b');
  expect(idOf({ score: 99, created_utc: '1420000000' })).toBe(idOf({}));
  expect(idOf({ title: 'Another' })).not.toBe(idOf({}));
});

test.each([
  [
    'a table that joins posts and comments',
    { post_id: 'p', Title: 'T', Score: 900, 'Comment ID': 'c', 'Comment Body': 'B', 'Comment Score': null },
    { kind: 'comment', id: 'c', submissionId: 'p', body: 'B', score: null },
  ],
  [
    'a table of posts',
    { post_id: 'p', postTitle: 'T', text: 'B', upvotes: '3', date: '2014-12-31', time: '11:00 PM' },
    { kind: 'submission', id: 'p', title: 'T', body: 'B', score: 3, createdAt: NEW_YEAR - 3_600_000 },
  ],
  [
    "Reddit's account export",
    {
      id: 'c',
      permalink: 'https://www.reddit.com/r/Tea/comments/p/x/c/',
      date: '2015-01-01 00:00:00 UTC',
      subreddit: 'Tea',
      link: 'https://www.reddit.com/r/Tea/comments/p/x/',
      parent: 'b',
      body: 'B',
    },
    { kind: 'comment', id: 'c', submissionId: 'p', parentId: 'b', createdAt: NEW_YEAR, score: null },
  ],
  [
    'RedditExtractoR',
    {
      url: 'https://www.reddit.com/r/Tea/comments/p/x/',
      timestamp: SECONDS,
      comment: 'B',
      comment_id: '2_1',
    },
    { kind: 'comment', id: 'p_2_1', parentId: 'p_2', subreddit: 'Tea' },
  ],
  [
    'an activity table',
    { User: 'u/Ann', Subreddit: 'r/Tea', num_comments: '12' },
    { kind: 'activity', author: 'Ann', subreddit: 'Tea', count: 12 },
  ],
])('reads %s', (_, record, expected) => {
  expect(toReading(record, {})).toMatchObject(expected);
});
