import { type Clues, Knowledge, type KnowledgeData } from '../../features/knowledge.js';
import { type ScoreScale, scoreOfValue, signedLog, valueOfScore } from '../../features/score-scale.js';
import type { Subject } from '../../features/subject.js';
import type { Ensemble } from '../../ml/trees/ensemble.js';
import { Predictor } from '../../ml/trees/predictor.js';
import { type Calibration, expectedScore, type Interval, intervalOf } from './calibration.js';
import { Head, type HeadData, headFor } from './head.js';
import { findReasons, type Reason } from './reasons.js';
import type { View } from './views.js';

/** A smaller subreddit's scores say too little, so its percentiles are among all rows. */
const MIN_ROWS_FOR_PERCENTILE = 20;

export interface ScoreHeadData extends HeadData {
  /** Predicts a value on the model's scale. */
  trees: Ensemble;
  /** Predicts the chance of a score of 0 or below. */
  downvoteTrees: Ensemble;
  /** Predicts the raw score. Only the fullest view of a boosted model has them. */
  meanTrees?: Ensemble;
  calibration: Calibration;
  /** Whether the time of the week helped on rows that it had not learned. Tested for posts only. */
  timingMatters?: boolean;
}

/** The stored form of `comment-score`, `post-score` and `post-outlook`. */
export interface ScoreModelData {
  knowledge: KnowledgeData;
  scale: ScoreScale;
  /** Of all rows, whatever their subreddit. */
  ranks: ScoreScale;
  /** What the baseline predicts. */
  meanScore: number;
  heads: ScoreHeadData[];
}

export interface Forecast {
  score: number;
  expectedScore: number;
  interval: Interval;
  percentile: number;
  downvoteProbability: number;
}

class ScoreHead extends Head {
  readonly data: ScoreHeadData;
  readonly trees: Predictor;
  readonly downvoteTrees: Predictor;
  readonly meanTrees: Predictor | undefined;
  readonly contributions: Float64Array;

  constructor(views: readonly View[], data: ScoreHeadData) {
    super(views, data);
    this.data = data;
    this.trees = new Predictor(data.trees);
    this.downvoteTrees = new Predictor(data.downvoteTrees);
    this.meanTrees = data.meanTrees && new Predictor(data.meanTrees);
    this.contributions = new Float64Array(data.columns.length);
  }
}

export class ScoreModel {
  readonly data: ScoreModelData;
  readonly knowledge: Knowledge;
  readonly #heads: ScoreHead[];

  constructor(views: readonly View[], data: ScoreModelData) {
    this.data = data;
    this.knowledge = new Knowledge(data.knowledge);
    this.#heads = data.heads.map((head) => new ScoreHead(views, head));
  }

  predict(subject: Subject): Forecast {
    const head = headFor(this.#heads, subject);
    const clues = this.knowledge.cluesOf(subject);
    const row = head.rowOf(clues);
    return this.#forecast(head, clues, row, head.trees.predict(row));
  }

  /** The same numbers as `predict`, and what drove them. */
  explain(subject: Subject): Forecast & { reasons: Reason[] } {
    const head = headFor(this.#heads, subject);
    const clues = this.knowledge.cluesOf(subject);
    const row = head.rowOf(clues);
    const value = head.trees.explain(row, head.contributions.fill(0));
    const forecast = this.#forecast(head, clues, row, value);
    const logScore = signedLog(forecast.score);
    const effectOf = (contribution: number): number =>
      logScore - signedLog(scoreOfValue(this.data.scale, value - contribution));
    return Object.assign(forecast, {
      reasons: findReasons(head.features, clues, head.contributions, effectOf),
    });
  }

  /** The typical score at each of `times`, with all else as it is at the subject's own time. */
  predictAt(subject: Subject, times: readonly number[]): { scores: number[]; timingMatters: boolean } {
    const head = headFor(this.#heads, subject);
    const clues = this.knowledge.cluesOf(subject);
    const scores = times.map((createdAt) =>
      scoreOfValue(
        this.data.scale,
        head.trees.predict(head.rowOf({ ...clues, subject: { ...subject, createdAt } })),
      ),
    );
    return { scores, timingMatters: head.data.timingMatters ?? false };
  }

  #forecast(
    { data: { calibration }, downvoteTrees, meanTrees }: ScoreHead,
    { community }: Clues,
    row: Float32Array,
    value: number,
  ): Forecast {
    const downvoteProbability = downvoteTrees.predict(row);
    const score = scoreOfValue(this.data.scale, value);
    const ranks = community && community.rows >= MIN_ROWS_FOR_PERCENTILE ? community.ranks : this.data.ranks;
    return {
      score,
      expectedScore: expectedScore(calibration, score, meanTrees?.predict(row)),
      interval: intervalOf(calibration, score, downvoteProbability),
      percentile: 100 * valueOfScore(ranks, score),
      downvoteProbability,
    };
  }
}
