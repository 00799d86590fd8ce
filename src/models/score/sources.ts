import { NotEnoughDataError } from '../../errors.js';
import { type Example, isExample, oldestFirst } from '../../features/example.js';
import {
  loadComments,
  loadPosts,
  loadWatchedPosts,
  type SubjectLoader,
} from '../../features/load-subjects.js';
import type { Queryable } from '../../store/database.js';
import { countLearnable, countShortfall, type Table } from '../../store/features/count-learnable.js';
import {
  LEARNABLE_COMMENT,
  LEARNABLE_POST,
  sampleCommentThreads,
  samplePosts,
  type ThreadSample,
  WATCHED_POST,
} from '../../store/features/sample-threads.js';

/** Fewer would leave under 20 rows to test on. */
export const MIN_ROWS = 100;

/** Where a model's rows come from. */
export interface Source {
  table: Table;
  /** SQL for the rows of `table` that can be learned from. */
  learnable: string;
  /** Finishes "It needs at least 100…". */
  needs: string;
  /** Training holds its rows in memory. Above this many it takes a sample, and stays under 4 GB. */
  maxRows: number;
  sample(sql: Queryable, maxRows: number): Promise<ThreadSample>;
  load: SubjectLoader;
}

export const COMMENTS: Source = {
  table: 'comments',
  learnable: LEARNABLE_COMMENT,
  needs: 'comments with text, a time and a settled score',
  maxRows: 500_000,
  sample: sampleCommentThreads,
  load: loadComments,
};

export const POSTS: Source = {
  table: 'submissions',
  learnable: LEARNABLE_POST,
  needs: 'posts with a title, a time and a settled score',
  maxRows: 500_000,
  sample: (sql, maxRows) => samplePosts(sql, LEARNABLE_POST, maxRows),
  load: loadPosts,
};

export const WATCHED_POSTS: Source = {
  table: 'submissions',
  learnable: WATCHED_POST,
  needs: `${POSTS.needs}, along with their comments`,
  maxRows: 100_000,
  sample: (sql, maxRows) => samplePosts(sql, WATCHED_POST, maxRows),
  load: loadWatchedPosts,
};

/** Throws unless the store holds enough to learn from, and then says what is missing. */
export async function requireRows(sql: Queryable, { table, learnable, needs }: Source): Promise<void> {
  const usable = await countLearnable(sql, table, learnable, MIN_ROWS);
  if (usable >= MIN_ROWS) return;
  const { stored, withoutText, withoutScore, unsettled, undated } = await countShortfall(sql, table);
  const causes: [count: number, cause: string][] = [
    [withoutText, 'no text'],
    [withoutScore, 'no score'],
    [unsettled, 'a score that was hidden or read within a day of writing'],
    [undated, 'no time'],
    [
      stored - usable - withoutText - withoutScore - unsettled - undated,
      "none of their subreddit's comments from those days",
    ],
  ];
  const faults = causes
    .filter(([count]) => count > 0)
    .map(([count, cause]) => `${count} ${count === 1 ? 'has' : 'have'} ${cause}`);
  const detail = faults.length > 0 ? ` Of the ${stored} stored, ${faults.join(', ')}.` : '';
  throw new NotEnoughDataError(
    `It needs at least ${MIN_ROWS} ${needs}, and found ${usable}.${detail} Import more with POST /admin/imports.`,
  );
}

/** The rows to learn from, oldest first, and how many there would be without sampling. */
export async function loadExamples(
  sql: Queryable,
  source: Source,
  maxRows: number = source.maxRows,
): Promise<{ examples: Example[]; available: number }> {
  const { threadIds, available } = await source.sample(sql, maxRows);
  const examples = (await source.load(sql, threadIds, ({ score }) => score !== null)).filter(isExample);
  if (examples.length < MIN_ROWS) {
    await requireRows(sql, source);
    throw new NotEnoughDataError(
      `Whole threads within ${maxRows} rows gave only ${examples.length} ${source.needs}. It needs ${MIN_ROWS}.`,
    );
  }
  return { examples: examples.sort(oldestFirst), available };
}
