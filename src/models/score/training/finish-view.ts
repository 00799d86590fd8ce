import { type ScoreScale, scoreOfValue, valueOfScore } from '../../../features/score-scale.js';
import type { Matrix } from '../../../ml/trees/dataset.js';
import { Predictor } from '../../../ml/trees/predictor.js';
import { type Calibration, calibrate, expectedScore, intervalOf, type Outcome } from '../calibration.js';
import type { ScoreHeadData } from '../score-model.js';
import type { Material } from './gather.js';
import type { Grown } from './grow.js';
import type { Tested } from './report.js';
import { timingMatters } from './timing-test.js';

export interface Scales {
  twin: ScoreScale;
  served: ScoreScale;
  /** Whether the trees predict the mean of the raw score, as the textbook and the baseline do. */
  raw: boolean;
}

export interface TrainedView {
  twin: ScoreHeadData;
  served: ScoreHeadData;
  tested: Tested[];
}

interface GrownView {
  name: string;
  /** Its place among the model's views. */
  at: number;
  scores: Grown;
  downvotes: Grown;
  means?: Grown;
}

/** Calibrates a view's trees, and tests its twin. */
export function finishView(
  { name, at, scores, downvotes, means }: GrownView,
  material: Material,
  scales: Scales,
  testTiming: boolean,
): TrainedView {
  const [trees, downvoteTrees] = [scores, downvotes].map(({ twin }) => new Predictor(twin.ensemble));
  function outcomesOf(matrix: Matrix, actual: Float64Array): Outcome[] {
    const probabilities = downvoteTrees.predictAll(matrix);
    return Array.from(trees.predictAll(matrix), (value, row) => ({
      typical: scoreOfValue(scales.twin, value),
      downvoteProbability: probabilities[row],
      score: actual[row],
    }));
  }
  function calibrateOn(outcomes: Outcome[]): Calibration {
    const calibration = calibrate(outcomes);
    if (scales.raw) calibration.lifts.fill(0);
    return calibration;
  }
  const { test } = material;
  const onValidation = outcomesOf(
    scores.validation,
    material.twin.outcomes.subarray(-scores.validation.rows),
  );
  const onTest = outcomesOf(test.features[at], test.outcomes);
  const calibration = calibrateOn(onValidation);
  const rawMeans = means && new Predictor(means.twin.ensemble).predictAll(test.features[at]);
  const head = { view: name, columns: test.features[at].names };
  const timing = testTiming && {
    timingMatters: timingMatters(
      trees,
      test.features[at],
      test.outcomes.map((score) => valueOfScore(scales.twin, score)),
    ),
  };
  return {
    twin: {
      ...head,
      trees: scores.twin.ensemble,
      downvoteTrees: downvotes.twin.ensemble,
      meanTrees: means?.twin.ensemble,
      calibration,
    },
    // No row is new to the served trees, so the twin's errors stand in for theirs.
    served: {
      ...head,
      ...timing,
      trees: scores.served,
      downvoteTrees: downvotes.served,
      meanTrees: means?.served,
      calibration: calibrateOn([...onValidation, ...onTest]),
    },
    tested: onTest.map(({ typical, downvoteProbability, score }, row) => {
      const { low, high } = intervalOf(calibration, typical, downvoteProbability);
      const expected = expectedScore(calibration, typical, rawMeans?.[row]);
      return { typical, expected, low, high, downvoteProbability, score, subreddit: test.subreddits[row] };
    }),
  };
}
