export const MARKUP =
  '</script></style></title><img src=x onerror=alert(1)><svg onload=alert(2)><a href="javascript:alert(3)">zebra</a>';
export const HOSTILE_TITLE = `=1+1 ${MARKUP}`;

const shared = { subreddit: 'hostile', author: '<b>author</b>', score: 3 };
const START = Date.UTC(2025, 0, 10) / 1000;

export const hostilePost = {
  ...shared,
  id: 'hpost',
  title: HOSTILE_TITLE,
  selftext: MARKUP,
  created_utc: START,
};

/** Enough for the story to be ranked. */
export const hostileComments = Array.from({ length: 12 }, (_, at) => ({
  ...shared,
  id: `h${at}`,
  link_id: 't3_hpost',
  parent_id: at === 0 ? 't3_hpost' : `t1_h${at - 1}`,
  author_flair_text: at === 0 ? '<u>flair</u>' : 'Texas',
  body: `${MARKUP} ${'W'.repeat(at === 1 ? 300 : 1)}`,
  created_utc: START + 60 * (at + 1),
}));

/** Would match only if the rows' markup had become elements. */
export const INJECTED = 'img[src="x"], svg[onload], a[href^="javascript"], b:text-is("author"), u';
