import { isExample } from '../../features/example.js';
import type { Clues } from '../../features/knowledge.js';
import { loadComments, loadPosts } from '../../features/load-subjects.js';
import { FeatureSet } from '../../features/topic.js';
import { CALENDAR, SUBREDDIT, TIME_OF_WEEK } from '../../features/topics/occasion.js';
import { EXCHANGE, PARTICIPATION, POSTER } from '../../features/topics/people.js';
import { THREAD_TOPICS } from '../../features/topics/thread.js';
import { styleTopics } from '../../features/topics/writing.js';
import { pearson, spearman } from '../../ml/metrics.js';
import type { RowKind } from '../../store/browse/row-filter.js';
import type { Queryable } from '../../store/database.js';
import { LEARNABLE_POST, sampleCommentThreads, samplePosts } from '../../store/features/sample-threads.js';
import { readEngagement } from '../../store/profiles/read-engagement.js';

/** The profile is rebuilt after every import, and features cost far more a row than all its sums. */
export const MAX_CORRELATED_ROWS = 30_000;

/** These need a trained model's knowledge, which a profile does not have. */
const LEARNED_COLUMNS = ['subreddit', 'subredditEffect', 'titleEffect'];

const TOPICS = {
  comment: [
    ...styleTopics('comment'),
    TIME_OF_WEEK,
    CALENDAR,
    SUBREDDIT,
    ...THREAD_TOPICS,
    POSTER,
    PARTICIPATION,
    EXCHANGE,
  ],
  post: [...styleTopics('title'), TIME_OF_WEEK, CALENDAR, SUBREDDIT],
};

export interface Correlation {
  feature: string;
  /** The rows that have the feature. */
  rows: number;
  pearson: number;
  spearman: number;
}

export interface Correlations {
  /** The rows that were read, and the rows with text, a time and a settled score. */
  sampled: number;
  available: number;
  /** The strongest by Spearman first. A feature that never varies is left out. */
  features: Correlation[];
}

/** Measures the score models' own features, as they stood when each row was written. */
export async function correlateFeatures(sql: Queryable, kind: RowKind): Promise<Correlations> {
  const { threadIds, available } = await (kind === 'comment'
    ? sampleCommentThreads(sql, MAX_CORRELATED_ROWS)
    : samplePosts(sql, LEARNABLE_POST, MAX_CORRELATED_ROWS));
  const load = kind === 'comment' ? loadComments : loadPosts;
  const examples = (await load(sql, threadIds, ({ score }) => score !== null)).filter(isExample);
  const engagement = await readEngagement(sql);

  const names = new FeatureSet(TOPICS[kind]).names.filter((name) => !LEARNED_COLUMNS.includes(name));
  const featureSet = new FeatureSet(TOPICS[kind], names);
  const values = new Float32Array(examples.length * names.length);
  for (const [row, { subject }] of examples.entries()) {
    featureSet.write(
      { subject, community: engagement.get(subject.subreddit) } as Clues,
      values,
      row * names.length,
    );
  }

  const features = names.map((feature, column) => {
    const known: number[] = [];
    const scores: number[] = [];
    for (let row = 0; row < examples.length; row++) {
      const value = values[row * names.length + column];
      if (!Number.isFinite(value)) continue;
      known.push(value);
      scores.push(examples[row].score);
    }
    return {
      feature,
      rows: known.length,
      pearson: pearson(scores, known),
      spearman: spearman(scores, known),
    };
  });
  return {
    sampled: examples.length,
    available,
    features: features
      .filter((each) => Number.isFinite(each.spearman))
      .sort((a, b) => Math.abs(b.spearman) - Math.abs(a.spearman)),
  };
}
