import {
  rankScale,
  rawScale,
  signedLog,
  standingScale,
  valueOfScore,
} from '../../../features/score-scale.js';
import { mean } from '../../../ml/metrics.js';
import type { JobContext } from '../../../queue/job-context.js';
import type { TrainRequest } from '../../../queue/types/training.js';
import { parseRecipe, type RecipeRequest } from '../../fitting/recipe.js';
import type { TrainedModel, Trainer, TrainingTask } from '../../training/trainer.js';
import type { HoldoutData } from '../holdout.js';
import { postScore, type ScoreKind } from '../kinds.js';
import type { ScoreModelData } from '../score-model.js';
import { requireRows } from '../sources.js';
import { finishView, type Scales, type TrainedView } from './finish-view.js';
import { describeWindow, gather, type Material } from './gather.js';
import { datasetOf, type Growing, growAll } from './grow.js';
import { describeSampling, type Options, readOptions } from './options.js';
import type { Rows } from './prepare.js';
import {
  baselineAccuracy,
  bySubreddit,
  downvoteRoc,
  predictedAgainstActual,
  rankFeatures,
  type Scored,
  scoreAccuracy,
} from './report.js';
import { judge } from './verdict.js';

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
  const ensembles = views.flatMap((_, at) => ensemblesOf(at, material, scales));
  const growsMeans = !raw && parseRecipe(request).algorithm === 'boosted-trees';
  if (growsMeans)
    ensembles.push({
      objective: 'squared',
      twin: datasetOf(material.twin, 0),
      served: datasetOf(material.served, 0),
    });
  const grown = await growAll(
    job,
    { name: kind.name, request, seed: task.seed, revision: material.revision },
    ensembles,
  );
  const trained = views.map(({ name }, at) =>
    finishView(
      {
        name,
        at,
        scores: grown[2 * at],
        downvotes: grown[2 * at + 1],
        means: growsMeans && at === 0 ? grown.at(-1) : undefined,
      },
      material,
      scales,
      kind === postScore,
    ),
  );

  const assemble = (stage: 'twin' | 'served'): ScoreModelData => ({
    knowledge: material[stage].knowledge,
    scale: scales[stage],
    ranks: rankScale(material[stage].outcomes),
    meanScore: mean(material[stage].outcomes),
    heads: trained.map((view) => view[stage]),
  });
  const { tested } = trained[0];
  const { recipe, tuning } = grown[0].twin;
  const losses = tested.map(({ typical, score }) => lossOf(typical, score));
  return {
    ...describeWindow(material),
    algorithm: recipe.algorithm,
    params: { ...recipe.params, maxRows },
    metrics: { featureSet, split, ...measure(material, trained), tuning },
    payload: assemble('served'),
    evaluation: { ...material.holdout, twin: assemble('twin') } satisfies HoldoutData,
    verdict: material.rival && judge(material.rival, losses, split, 'mean squared error of the log score'),
  };
}

/** A view's trees for the score, and for downvotes. */
function ensemblesOf(view: number, { twin, served }: Material, scales: Scales): Growing[] {
  const isDownvoted = (score: number): number => Number(score <= 0);
  return [
    {
      objective: 'squared',
      twin: datasetOf(twin, view, (score) => valueOfScore(scales.twin, score)),
      served: datasetOf(served, view, (score) => valueOfScore(scales.served, score)),
    },
    {
      objective: 'logistic',
      twin: datasetOf(twin, view, isDownvoted),
      served: datasetOf(served, view, isDownvoted),
    },
  ];
}

function measure(material: Material, trained: TrainedView[]): object {
  const scored = ({ outcomes, subreddits }: Rows): Scored[] =>
    Array.from(outcomes, (score, row) => ({ score, subreddit: subreddits[row] }));
  const [{ tested, served }] = trained;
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
  };
}
