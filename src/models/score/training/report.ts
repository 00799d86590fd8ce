import { groupBy } from '../../../features/group-by.js';
import {
  auc,
  classification,
  logLoss,
  mae,
  mean,
  pinball,
  rmse,
  rocCurve,
  spearman,
} from '../../../ml/metrics.js';
import { type Ensemble, featureImportance } from '../../../ml/trees/ensemble.js';
import { type Interval, quantile } from '../calibration.js';

const ROC_POINTS = 60;
const SUBREDDITS_REPORTED = 50;
const COMPARISON_BINS = 20;
/** The quantiles that an 80% interval's ends stand for. */
const INTERVAL_ENDS = { low: 0.1, high: 0.9 };

export interface Scored {
  score: number;
  subreddit: string | null;
}

/** A test row and the twin's prediction of it. */
export interface Tested extends Scored, Interval {
  typical: number;
  expected: number;
  downvoteProbability: number;
}

export interface ScoreAccuracy {
  rows: number;
  /** Of the typical score, like `mae`. */
  spearman: number;
  /** Of the expected score. */
  rmse: number;
  mae: number;
  downvoteAuc: number;
  intervalCoverage: number;
  intervalPinball: number;
}

export function scoreAccuracy(rows: readonly Tested[]): ScoreAccuracy {
  const scores = rows.map(({ score }) => score);
  const typical = rows.map((row) => row.typical);
  return {
    rows: rows.length,
    spearman: spearman(scores, typical),
    rmse: rmse(
      scores,
      rows.map(({ expected }) => expected),
    ),
    mae: mae(scores, typical),
    downvoteAuc: auc(...downvotesOf(rows)),
    intervalCoverage: mean(rows.map(({ score, low, high }) => Number(low <= score && score <= high))),
    intervalPinball: intervalPinball(scores, rows),
  };
}

/** Predicting the mean, and for the interval one fixed range a subreddit. */
export function baselineAccuracy(
  trained: readonly Scored[],
  tested: readonly Scored[],
): { meanScore: number; rmse: number; mae: number; intervalPinball: number } {
  const rangeOf = (rows: readonly Scored[]): Interval => {
    const sorted = Float64Array.from(rows, ({ score }) => score).sort();
    return { low: quantile(sorted, INTERVAL_ENDS.low), high: quantile(sorted, INTERVAL_ENDS.high) };
  };
  const overall = rangeOf(trained);
  const ranges = new Map(
    Array.from(
      groupBy(trained, ({ subreddit }) => subreddit),
      ([key, rows]) => [key, rangeOf(rows)],
    ),
  );
  const scores = tested.map(({ score }) => score);
  const meanScore = mean(trained.map(({ score }) => score));
  const guesses = scores.map(() => meanScore);
  return {
    meanScore,
    rmse: rmse(scores, guesses),
    mae: mae(scores, guesses),
    intervalPinball: intervalPinball(
      scores,
      tested.map(({ subreddit }) => ranges.get(subreddit) ?? overall),
    ),
  };
}

export function intervalPinball(scores: readonly number[], intervals: readonly Interval[]): number {
  const lossAt = (end: keyof Interval): number =>
    pinball(
      scores,
      intervals.map((interval) => interval[end]),
      INTERVAL_ENDS[end],
    );
  return (lossAt('low') + lossAt('high')) / 2;
}

export function downvoteRoc(rows: readonly Tested[]): ReturnType<typeof roc> {
  return roc(...downvotesOf(rows));
}

export function roc(
  labels: readonly number[],
  scores: readonly number[],
): { falsePositiveRate: number; truePositiveRate: number }[] {
  return rocCurve(labels, scores, ROC_POINTS).map(({ falsePositiveRate, truePositiveRate }) => ({
    falsePositiveRate,
    truePositiveRate,
  }));
}

export interface ComparisonBin {
  rows: number;
  predicted: number;
  expected: number;
  actualMean: number;
  actualMedian: number;
  /** The 10th and 90th percentiles. */
  actualLow: number;
  actualHigh: number;
}

/** The test rows in equal bins by their prediction, with what really became of each bin. */
export function predictedAgainstActual(rows: readonly Tested[]): ComparisonBin[] {
  const sorted = rows.toSorted((a, b) => a.typical - b.typical);
  const count = Math.min(COMPARISON_BINS, Math.ceil(rows.length / COMPARISON_BINS));
  return Array.from({ length: count }, (_, at) => {
    const bin = sorted.slice(
      Math.round((at * rows.length) / count),
      Math.round(((at + 1) * rows.length) / count),
    );
    const scores = Float64Array.from(bin, ({ score }) => score).sort();
    return {
      rows: bin.length,
      predicted: mean(bin.map(({ typical }) => typical)),
      expected: mean(bin.map(({ expected }) => expected)),
      actualMean: mean(scores),
      actualMedian: quantile(scores, 0.5),
      actualLow: quantile(scores, INTERVAL_ENDS.low),
      actualHigh: quantile(scores, INTERVAL_ENDS.high),
    };
  });
}

export interface Voted {
  subreddit: string | null;
  up: number;
  probability: number;
}

export function voteAccuracy(rows: readonly Voted[]): {
  rows: number;
  auc: number;
  accuracy: number;
  logLoss: number;
} {
  const labels = rows.map(({ up }) => up);
  const probabilities = rows.map(({ probability }) => probability);
  return {
    rows: rows.length,
    auc: auc(labels, probabilities),
    accuracy: classification(labels, probabilities).accuracy,
    logLoss: logLoss(labels, probabilities),
  };
}

/** The largest first. */
export function bySubreddit<Row extends { subreddit: string | null }, Result>(
  rows: readonly Row[],
  measure: (rows: Row[]) => Result,
): ({ subreddit: string | null } & Result)[] {
  return [...groupBy(rows, ({ subreddit }) => subreddit)]
    .sort((a, b) => b[1].length - a[1].length)
    .slice(0, SUBREDDITS_REPORTED)
    .map(([subreddit, some]) => ({ subreddit, ...measure(some) }));
}

/** Each feature's share of the trees' gain, largest first. */
export function rankFeatures(
  trees: Ensemble,
  names: readonly string[],
): { feature: string; importance: number }[] {
  return Array.from(featureImportance(trees), (importance, column) => ({
    feature: names[column],
    importance,
  }))
    .filter(({ importance }) => importance > 0)
    .sort((a, b) => b.importance - a.importance);
}

function downvotesOf(rows: readonly Tested[]): [labels: number[], probabilities: number[]] {
  return [
    rows.map(({ score }) => Number(score <= 0)),
    rows.map(({ downvoteProbability }) => downvoteProbability),
  ];
}
