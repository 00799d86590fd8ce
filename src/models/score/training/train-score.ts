import {
  rankScale,
  rawScale,
  type ScoreScale,
  scoreOfValue,
  signedLog,
  standingScale,
  valueOfScore,
} from '../../../features/score-scale.js';
import { mean } from '../../../ml/metrics.js';
import type { Dataset, Matrix } from '../../../ml/trees/dataset.js';
import { Predictor } from '../../../ml/trees/predictor.js';
import type { JobContext } from '../../../queue/job-context.js';
import type { TrainRequest } from '../../../queue/types/training.js';
import { parseRecipe, type RecipeRequest } from '../../fitting/recipe.js';
import type { TrainedModel, Trainer, TrainingTask } from '../../training/trainer.js';
import { type Calibration, calibrate, expectedScore, intervalOf, type Outcome } from '../calibration.js';
import type { HoldoutData } from '../holdout.js';
import { postScore, type ScoreKind } from '../kinds.js';
import type { ScoreHeadData, ScoreModelData } from '../score-model.js';
import { requireRows } from '../sources.js';
import type { View } from '../views.js';
import { describeWindow, gather, type Material } from './gather.js';
import { Grower, type Grown } from './grow.js';
import { describeSampling, type Options, readOptions } from './options.js';
import type { Rows, Stage } from './prepare.js';
import {
  baselineAccuracy,
  bySubreddit,
  downvoteRoc,
  predictedAgainstActual,
  rankFeatures,
  type Scored,
  scoreAccuracy,
  type Tested,
} from './report.js';
import { timingMatters } from './timing-test.js';
import { judge } from './verdict.js';

interface Scales {
  twin: ScoreScale;
  served: ScoreScale;
  /** Whether the trees predict the mean of the raw score, as the textbook and the baseline do. */
  raw: boolean;
}

interface TrainedView {
  twin: ScoreHeadData;
  served: ScoreHeadData;
  tested: Tested[];
  grown: Grown;
}

export function scoreTrainer(kind: ScoreKind): Trainer {
  return {
    kind,
    check: (request) => void parseRecipe(recipeRequestOf(request, readOptions(request, kind.source))),
    findTargets: (db) => requireRows(db.pool, kind.source).then(() => ['']),
    train: (task, job) => trainScore(kind, task, job),
  };
}

function recipeRequestOf({ algorithm, preset, tune }: TrainRequest, { params }: Options): RecipeRequest {
  return { algorithm: algorithm ?? (preset === 'classic' ? 'random-forest' : undefined), params, tune };
}

/** On the logarithm, or one viral comment would decide between two versions. */
function lossOf(typical: number, score: number): number {
  return (signedLog(typical) - signedLog(score)) ** 2;
}

async function trainScore(kind: ScoreKind, task: TrainingTask, job: JobContext): Promise<TrainedModel> {
  const options = readOptions(task.request, kind.source);
  const { featureSet, split, maxRows } = options;
  const request = recipeRequestOf(task.request, options);
  const views = kind.views[featureSet];
  const material = await gather(task, job, {
    kind,
    options,
    recipe: parseRecipe(request),
    plan: () => ({ views }),
    lossOf: (model, { subject, score }) => lossOf(model.predict(subject).score, score),
  });

  const raw = featureSet === 'classic' || request.algorithm === 'mean';
  const scaleOf = raw ? rawScale : standingScale;
  const scales = { twin: scaleOf(material.twin.outcomes), served: scaleOf(material.served.outcomes), raw };
  const grower = new Grower(job, request, { seed: task.seed, label: kind.name, ensembles: 2 * views.length });
  const trained: TrainedView[] = [];
  for (const at of views.keys())
    trained.push(await trainView(views[at], at, material, scales, grower, kind === postScore));

  const assemble = (stage: 'twin' | 'served'): ScoreModelData => ({
    knowledge: material[stage].knowledge,
    scale: scales[stage],
    ranks: rankScale(material[stage].outcomes),
    meanScore: mean(material[stage].outcomes),
    heads: trained.map((view) => view[stage]),
  });
  const { tested, grown } = trained[0];
  const losses = tested.map(({ typical, score }) => lossOf(typical, score));
  return {
    ...describeWindow(material),
    algorithm: grown.twin.recipe.algorithm,
    params: { ...grown.twin.recipe.params, maxRows },
    metrics: { featureSet, split, ...measure(material, trained) },
    payload: assemble('served'),
    evaluation: { ...material.holdout, twin: assemble('twin') } satisfies HoldoutData,
    verdict: material.rival && judge(material.rival, losses, split, 'mean squared error of the log score'),
  };
}

async function trainView(
  view: View,
  at: number,
  material: Material,
  scales: Scales,
  grower: Grower,
  testTiming: boolean,
): Promise<TrainedView> {
  const dataset = ({ features, outcomes }: Stage, targetOf: (score: number) => number): Dataset => ({
    ...features[at],
    target: Float32Array.from(outcomes, targetOf),
  });
  const isDownvoted = (score: number): number => Number(score <= 0);
  const key = `${material.revision} ${view.name}`;
  const grown = await grower.grow({
    key,
    role: at === 0 ? 'main' : 'side',
    objective: 'squared',
    twin: dataset(material.twin, (score) => valueOfScore(scales.twin, score)),
    served: dataset(material.served, (score) => valueOfScore(scales.served, score)),
  });
  const downvotes = await grower.grow({
    key: `${key} downvotes`,
    role: 'side',
    objective: 'logistic',
    twin: dataset(material.twin, isDownvoted),
    served: dataset(material.served, isDownvoted),
  });

  const [trees, downvoteTrees] = [grown, downvotes].map(({ twin }) => new Predictor(twin.ensemble));
  function outcomesOf(matrix: Matrix, scores: Float64Array): Outcome[] {
    const probabilities = downvoteTrees.predictAll(matrix);
    return Array.from(trees.predictAll(matrix), (value, row) => ({
      typical: scoreOfValue(scales.twin, value),
      downvoteProbability: probabilities[row],
      score: scores[row],
    }));
  }
  function calibrateOn(outcomes: Outcome[]): Calibration {
    const calibration = calibrate(outcomes);
    if (scales.raw) calibration.lifts.fill(0);
    return calibration;
  }
  const { test } = material;
  const onValidation = outcomesOf(grown.validation, material.twin.outcomes.subarray(-grown.validation.rows));
  const onTest = outcomesOf(test.features[at], test.outcomes);
  const calibration = calibrateOn(onValidation);
  const head = { view: view.name, columns: test.features[at].names };
  const timing = testTiming && {
    timingMatters: timingMatters(
      trees,
      test.features[at],
      test.outcomes.map((score) => valueOfScore(scales.twin, score)),
    ),
  };
  return {
    grown,
    twin: { ...head, trees: grown.twin.ensemble, downvoteTrees: downvotes.twin.ensemble, calibration },
    // No row is new to the served trees, so the twin's errors stand in for theirs.
    served: {
      ...head,
      ...timing,
      trees: grown.served,
      downvoteTrees: downvotes.served,
      calibration: calibrateOn([...onValidation, ...onTest]),
    },
    tested: onTest.map(({ typical, downvoteProbability, score }, row) => {
      const { low, high } = intervalOf(calibration, typical, downvoteProbability);
      const expected = expectedScore(calibration, typical);
      return { typical, expected, low, high, downvoteProbability, score, subreddit: test.subreddits[row] };
    }),
  };
}

function measure(material: Material, trained: TrainedView[]): object {
  const scored = ({ outcomes, subreddits }: Rows): Scored[] =>
    Array.from(outcomes, (score, row) => ({ score, subreddit: subreddits[row] }));
  const [{ tested, grown, served }] = trained;
  const views = trained.map((view) => ({ view: view.served.view, ...scoreAccuracy(view.tested) }));
  const { view: _, rows: testRows, ...accuracy } = views[0];
  return {
    trainRows: material.twin.outcomes.length,
    testRows,
    ...describeSampling(material.window.rows, material.available),
    ...accuracy,
    baseline: baselineAccuracy(scored(material.twin), tested),
    withoutContext: views.at(-1),
    views,
    bySubreddit: bySubreddit(tested, scoreAccuracy),
    featureImportance: rankFeatures(served.trees, served.columns),
    roc: downvoteRoc(tested),
    predictedAgainstActual: predictedAgainstActual(tested),
    tuning: grown.twin.tuning,
  };
}
