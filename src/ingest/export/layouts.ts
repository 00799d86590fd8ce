export type ColumnType = 'text' | 'integer' | 'number' | 'flag' | 'time';
export type Layout = [name: string, type: ColumnType][];

const SCORE: Layout = [
  ['score', 'integer'],
  ['score_settled', 'flag'],
  ['retrieved_on', 'time'],
];

const COMMENTS: Layout = [
  ['id', 'text'],
  ['link_id', 'text'],
  ['parent_id', 'text'],
  ['subreddit', 'text'],
  ['subreddit_id', 'text'],
  ['author', 'text'],
  ['author_flair_text', 'text'],
  ['created_utc', 'time'],
  ['body', 'text'],
  ...SCORE,
  ['edited', 'flag'],
  ['edited_on', 'time'],
];

const SUBMISSIONS: Layout = [
  ['id', 'text'],
  ['subreddit', 'text'],
  ['subreddit_id', 'text'],
  ['author', 'text'],
  ['created_utc', 'time'],
  ['title', 'text'],
  ['selftext', 'text'],
  ['url', 'text'],
  ['domain', 'text'],
  ...SCORE,
];

/** The columns of each export, under Pushshift's names, which other tools know. */
export const LAYOUTS = {
  comments: COMMENTS,
  submissions: SUBMISSIONS,
  labels: [
    ['comment_id', 'text'],
    ['text', 'text'],
    ['target', 'text'],
    ['label', 'integer'],
  ],
} satisfies Record<string, Layout>;

/** Only in our own CSV is a leading apostrophe a guard, and the word `None` always a word. */
export function isExportHeader(names: string[]): boolean {
  return Object.values(LAYOUTS).some((layout) => layout.every(([name], column) => names[column] === name));
}
