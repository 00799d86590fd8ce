import type { Example } from '../../features/example.js';
import { mean } from '../../ml/metrics.js';
import type { ScoreModel } from '../score/score-model.js';
import { labelExtremes } from '../score/training/extremes.js';
import {
  bySubreddit,
  type ComparisonBin,
  downvoteRoc,
  predictedAgainstActual,
  roc,
  type ScoreAccuracy,
  scoreAccuracy,
  voteAccuracy,
} from '../score/training/report.js';
import type { VoteModel } from '../score/vote-model.js';

type VoteAccuracy = ReturnType<typeof voteAccuracy>;

export interface Findings<Accuracy = ScoreAccuracy | VoteAccuracy> {
  metrics: Accuracy;
  /** A model that ignores the row: it predicts the version's mean training score, or these rows' share of ups. */
  baseline: Partial<Accuracy>;
  bySubreddit: ({ subreddit: string | null } & Accuracy)[];
  /** Of the downvote probability, or for `vote` of the vote. */
  roc: ReturnType<typeof roc>;
  /** Empty for `vote`. */
  predictedAgainstActual: ComparisonBin[];
}

/** Measures one version on the rows that all are given. */
export type Judge<Model> = (model: Model, examples: readonly Example[]) => Findings;

export function judgeScores(model: ScoreModel, examples: readonly Example[]): Findings<ScoreAccuracy> {
  const tested = examples.map(({ subject, score }) => {
    const { score: typical, expectedScore, interval, downvoteProbability } = model.predict(subject);
    return {
      score,
      subreddit: subject.subreddit,
      typical,
      expected: expectedScore,
      downvoteProbability,
      ...interval,
    };
  });
  const { meanScore } = model.data;
  const { rmse, mae } = scoreAccuracy(
    tested.map((row) => ({ ...row, typical: meanScore, expected: meanScore })),
  );
  return {
    metrics: scoreAccuracy(tested),
    baseline: { rmse, mae },
    bySubreddit: bySubreddit(tested, scoreAccuracy),
    roc: downvoteRoc(tested),
    predictedAgainstActual: predictedAgainstActual(tested),
  };
}

/** On the top and bottom 3% of the rows in each subreddit. */
export function judgeVotes(model: VoteModel, examples: readonly Example[]): Findings<VoteAccuracy> {
  const voteOf = labelExtremes(examples);
  const tested = examples.flatMap((example) => {
    const { subject } = example;
    const up = voteOf(example);
    return Number.isNaN(up)
      ? []
      : [{ up, subreddit: subject.subreddit, probability: model.predict(subject) }];
  });
  const ups = tested.map(({ up }) => up);
  const upShare = mean(ups);
  return {
    metrics: voteAccuracy(tested),
    baseline: voteAccuracy(tested.map((row) => ({ ...row, probability: upShare }))),
    bySubreddit: bySubreddit(tested, voteAccuracy),
    roc: roc(
      ups,
      tested.map(({ probability }) => probability),
    ),
    predictedAgainstActual: [],
  };
}
