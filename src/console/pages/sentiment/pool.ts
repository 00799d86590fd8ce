import type { ScoreAggregate } from '../../../analytics/sentiment/aggregates.js';
import { type Shares, toShares } from '../../../analytics/sentiment/shares.js';

export interface ScorePool extends Shares {
  lowest: number;
  highest: number;
  /** The mean over its comments. */
  score: number;
}

/** Groups do not say how many comments are both positive and negative. Taking none gives the widest interval. */
export function pool(groups: Shares[]): Shares {
  const sum = (count: 'comments' | 'positive' | 'negative'): number =>
    groups.reduce((total, group) => total + group[count], 0);
  return toShares({
    comments: sum('comments'),
    positive: sum('positive'),
    negative: sum('negative'),
    mixed: 0,
  });
}

/** Joins neighbouring scores, which must ascend, until each pool has `minComments`. No comment is dropped. */
export function poolScores(groups: ScoreAggregate[], minComments: number): ScorePool[] {
  const runs: ScoreAggregate[][] = [];
  let remaining = pool(groups).comments;
  let size = Number.POSITIVE_INFINITY;
  for (const group of groups) {
    if (runs.length === 0 || (size >= minComments && remaining >= minComments)) {
      runs.push([]);
      size = 0;
    }
    runs[runs.length - 1].push(group);
    size += group.comments;
    remaining -= group.comments;
  }
  return runs.map((run) => {
    const shares = pool(run);
    const score = run.reduce((sum, group) => sum + group.score * group.comments, 0) / shares.comments;
    return { ...shares, score, lowest: run[0].score, highest: run[run.length - 1].score };
  });
}
