import { EffectLearner } from '../../../features/effect-learner.js';
import { byEffect } from '../../../features/effects.js';
import type { Example } from '../../../features/example.js';
import { gatherKnowledge, Knowledge, type KnowledgeData } from '../../../features/knowledge.js';
import { standingScale, valueOfScore } from '../../../features/score-scale.js';
import { type Fold, randomSplit, rowNumbers } from '../../../ml/folds.js';
import { type HoldoutData, hashIds, type Split } from '../holdout.js';
import type { View } from '../views.js';
import { buildMatrix, type Features, trainingClues } from './build-matrix.js';

const TEST_SHARE: Record<Split, number> = { time: 0.2, random: 0.3 };

/** Rows in order of time, with a matrix for each view. */
export interface Rows {
  features: Features[];
  outcomes: Float64Array;
  subreddits: (string | null)[];
}

export interface Stage extends Rows {
  knowledge: KnowledgeData;
}

/** All that fitting needs, as plain values, so that a job can keep it while it waits for other workers. */
export interface Prepared {
  twin: Stage;
  /** Featured by the twin, exactly as requests are. */
  test: Rows;
  served: Stage;
  holdout: Omit<HoldoutData, 'twin'>;
  window: { rows: number; from: number; to: number };
}

export interface Plan {
  views: View[];
  split: Split;
  fold: Fold;
  /** The rows that reach the matrices; by default all. Words and track records come from all in any case. */
  fitsOn?(example: Example): boolean;
  testsOn?(example: Example): boolean;
  /** What is to be predicted; by default the score. */
  outcomeOf?(example: Example): number;
}

/** `examples` are oldest first. */
export function splitExamples(examples: readonly Example[], split: Split, seed: number): Fold {
  if (split === 'random') return randomSplit(examples.length, TEST_SHARE.random, seed);
  const all = rowNumbers(examples.length);
  const firstTested = Math.round(examples.length * (1 - TEST_SHARE.time));
  return { train: all.subarray(0, firstTested), test: all.subarray(firstTested) };
}

export function pick<Item>(items: readonly Item[], rows: Uint32Array): Item[] {
  return Array.from(rows, (row) => items[row]);
}

/** Turns examples into matrices twice: without the test rows for the twin, then with them for serving. */
export async function prepare(
  examples: readonly Example[],
  { views, split, fold, fitsOn = () => true, testsOn = () => true, outcomeOf = ({ score }) => score }: Plan,
  report: (fraction: number) => Promise<void>,
): Promise<Prepared> {
  const learner = new EffectLearner(examples);
  await report(0.2);

  function describeRows(some: readonly Example[], features: Features[]): Rows {
    return {
      features,
      outcomes: Float64Array.from(some, outcomeOf),
      subreddits: some.map(({ subject }) => subject.subreddit),
    };
  }

  /** `added` are those of `rows` that no earlier call had. */
  function learn(rows: Uint32Array, added: Uint32Array): Stage {
    const learned = pick(examples, rows);
    const scale = standingScale(learned.map(({ score }) => score));
    const standingOf = (score: number): number => valueOfScore(scale, score);
    const fitted = rows.filter((row) => fitsOn(examples[row]));
    learner.learn(added, standingOf);
    const { weights, outOfFold } = learner.snapshot(fitted);
    const data = gatherKnowledge(learned, standingOf, learner.terms, weights);
    const knowledge = new Knowledge(data);
    const features = views.map((view) =>
      buildMatrix(view, fitted.length, (at) => {
        const effects = byEffect((name) => outOfFold[name][at]);
        return trainingClues(knowledge, examples[fitted[at]], effects, view.hidden);
      }),
    );
    return { knowledge: data, ...describeRows(pick(examples, fitted), features) };
  }

  const twin = learn(fold.train, fold.train);
  await report(0.6);
  const twinKnowledge = new Knowledge(twin.knowledge);
  const tested = pick(examples, fold.test).filter(testsOn);
  const testFeatures = views.map((view) =>
    buildMatrix(view, tested.length, (at) =>
      twinKnowledge.cluesOf(view.asGiven?.(tested[at].subject) ?? tested[at].subject),
    ),
  );
  await report(0.7);
  return {
    twin,
    test: describeRows(tested, testFeatures),
    served: learn(rowNumbers(examples.length), fold.test),
    holdout: {
      split,
      trainIds: hashIds(pick(examples, fold.train)),
      testIds: hashIds(pick(examples, fold.test)),
    },
    window: {
      rows: examples.length,
      from: examples[0].subject.createdAt,
      to: examples[examples.length - 1].subject.createdAt,
    },
  };
}
