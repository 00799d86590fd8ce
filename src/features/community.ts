import type { Example } from './example.js';
import { groupBy } from './group-by.js';
import { rankScale, type ScoreScale } from './score-scale.js';

/** A subreddit, as the rows that a model learned from show it. */
export interface Community {
  key: string;
  rows: number;
  posts: number;
  commentsPerPost: number;
  authors: number;
  /** From a score to its share of the way up the subreddit's scores. */
  ranks: ScoreScale;
}

/** The largest first. */
export function describeCommunities(examples: readonly Example[]): Community[] {
  return Array.from(
    groupBy(examples, ({ subject }) => subject.subreddit ?? ''),
    ([key, rows]) => {
      const posts = new Set(rows.map(({ threadId }) => threadId)).size;
      return {
        key,
        rows: rows.length,
        posts,
        commentsPerPost: rows.filter(({ id, threadId }) => id !== threadId).length / posts,
        authors: new Set(rows.flatMap(({ subject }) => subject.author ?? [])).size,
        ranks: rankScale(rows.map(({ score }) => score)),
      };
    },
  )
    .filter(({ key }) => key !== '')
    .sort((a, b) => b.rows - a.rows || (a.key < b.key ? -1 : 1));
}
