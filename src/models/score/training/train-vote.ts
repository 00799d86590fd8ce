import { z } from 'zod';
import { InvalidInputError, NotEnoughDataError } from '../../../errors.js';
import type { Example } from '../../../features/example.js';
import { logLoss, mean } from '../../../ml/metrics.js';
import type { Dataset } from '../../../ml/trees/dataset.js';
import type { JobContext } from '../../../queue/job-context.js';
import type { TrainRequest } from '../../../queue/types/training.js';
import type { Fitted } from '../../fitting/fit.js';
import { parseRecipe, type RecipeRequest } from '../../fitting/recipe.js';
import type { TrainedModel, Trainer, TrainingTask } from '../../training/trainer.js';
import { fitClassicVote } from '../classic-vote.js';
import type { HoldoutData } from '../holdout.js';
import { vote } from '../kinds.js';
import { requireRows } from '../sources.js';
import { CLASSIC_VOTE_VIEWS, COMMENT_VIEWS } from '../views.js';
import { openVoter, type VoteModelData, type Voter } from '../vote-model.js';
import { labelExtremes } from './extremes.js';
import { describeWindow, gather, type Material } from './gather.js';
import { datasetOf, growAll } from './grow.js';
import { describeSampling, type Options, parseParams, readOptions } from './options.js';
import { bySubreddit, rankFeatures, roc, type Voted, voteAccuracy } from './report.js';
import { judge } from './verdict.js';

const LINEAR_ALGORITHM = 'logistic-regression';
const MIN_ROWS_OF_EACH_VOTE = 5;
const OUTLIER_DEVIATIONS = 3;

const depthSchema = z.object({ maxReplyDepth: z.int().min(0).optional() });
const linearSchema = z.strictObject({
  l2: z.number().positive().default(1),
  dropOutliers: z.boolean().default(false),
});

type Settings = { options: Options; maxReplyDepth?: number } & (
  | { linear: z.infer<typeof linearSchema> }
  | { trees: RecipeRequest }
);

interface TrainedView {
  twin: Voter;
  served: Voter;
  fitted?: Fitted;
}

export const voteTrainer: Trainer = {
  kind: vote,
  check: (request) => void readSettings(request),
  findTargets: (db) => requireRows(db.pool, vote.source).then(() => ['']),
  train: trainVote,
};

function readSettings(request: TrainRequest): Settings {
  const options = readOptions(request, vote.source);
  const { maxReplyDepth, ...params } = options.params;
  const depth = parseParams(depthSchema, { maxReplyDepth });
  const algorithm = request.algorithm ?? (options.featureSet === 'classic' ? LINEAR_ALGORITHM : undefined);
  if (algorithm !== LINEAR_ALGORITHM && algorithm !== 'classic') {
    const trees = { algorithm, params, tune: request.tune };
    parseRecipe(trees);
    return { options, ...depth, trees };
  }
  if (request.featureSet === 'default')
    throw new InvalidInputError('featureSet', `${LINEAR_ALGORITHM} reads the classic set`);
  if (request.tune && request.model)
    throw new InvalidInputError('tune', `${LINEAR_ALGORITHM} has no grid; set params.l2`);
  return {
    options: { ...options, featureSet: 'classic' },
    ...depth,
    linear: parseParams(linearSchema, params),
  };
}

async function trainVote(task: TrainingTask, job: JobContext): Promise<TrainedModel> {
  const settings = readSettings(task.request);
  const { options, maxReplyDepth } = settings;
  const { featureSet, split, maxRows } = options;
  const views = featureSet === 'classic' ? CLASSIC_VOTE_VIEWS : COMMENT_VIEWS;
  const material = await gather(task, job, {
    kind: vote,
    options,
    recipe: 'trees' in settings ? parseRecipe(settings.trees) : undefined,
    plan(examples) {
      const outcomeOf = labelExtremes(examples);
      const testsOn = (example: Example): boolean => !Number.isNaN(outcomeOf(example));
      const isShallow = ({ subject }: Example): boolean =>
        subject.situation.depth <= (maxReplyDepth ?? Number.POSITIVE_INFINITY);
      return { views, outcomeOf, testsOn, fitsOn: (example) => testsOn(example) && isShallow(example) };
    },
    lossOf: (model, { subject }, up) => logLoss([up], [model.predict(subject)]),
  });
  requireBothVotes(material);

  const trained = await trainViews(settings, material, task, job);
  const heads = views.map(({ name }, at) => ({ view: name, columns: material.test.features[at].names }));
  const assemble = (stage: 'twin' | 'served'): VoteModelData => ({
    knowledge: material[stage].knowledge,
    heads: heads.map((head, at) => ({ ...head, ...trained[at][stage] })),
  });
  const [tested, ...otherTests] = trained.map(({ twin }, at) => testView(twin, at, material));
  const [{ fitted, served }] = trained;
  const { rows: testRows, ...accuracy } = voteAccuracy(tested);
  const upShare = mean(material.twin.outcomes);
  return {
    ...describeWindow(material),
    algorithm: fitted?.recipe.algorithm ?? LINEAR_ALGORITHM,
    params: { ...('linear' in settings ? settings.linear : fitted?.recipe.params), maxReplyDepth, maxRows },
    metrics: {
      featureSet,
      split,
      trainRows: material.twin.outcomes.length,
      testRows,
      ...describeSampling(material.window.rows, material.available),
      ...accuracy,
      baseline: voteAccuracy(tested.map((row) => ({ ...row, probability: upShare }))),
      withoutContext: voteAccuracy(otherTests[0]),
      bySubreddit: bySubreddit(tested, voteAccuracy),
      featureImportance: 'trees' in served ? rankFeatures(served.trees, heads[0].columns) : [],
      roc: roc(
        tested.map(({ up }) => up),
        tested.map(({ probability }) => probability),
      ),
      tuning: fitted?.tuning,
    },
    payload: assemble('served'),
    evaluation: { ...material.holdout, twin: assemble('twin') } satisfies HoldoutData,
    verdict:
      material.rival &&
      judge(
        material.rival,
        tested.map(({ up, probability }) => logLoss([up], [probability])),
        split,
        'log loss',
      ),
  };
}

function requireBothVotes({ twin, test }: Material): void {
  const ups = twin.outcomes.reduce((sum, up) => sum + up, 0);
  const downs = twin.outcomes.length - ups;
  if (Math.min(ups, downs) >= MIN_ROWS_OF_EACH_VOTE && test.outcomes.length > 0) return;
  throw new NotEnoughDataError(
    `It needs ${MIN_ROWS_OF_EACH_VOTE} comments in each of the top and bottom 3% to learn from, and one to test on. ` +
      `It found ${ups}, ${downs} and ${test.outcomes.length}. Import more with POST /admin/imports.`,
  );
}

async function trainViews(
  settings: Settings,
  material: Material,
  { seed }: TrainingTask,
  job: JobContext,
): Promise<TrainedView[]> {
  const views = material.twin.features.map((_, at) => ({
    twin: datasetOf(material.twin, at),
    served: datasetOf(material.served, at),
  }));
  if ('linear' in settings) {
    const { l2, dropOutliers } = settings.linear;
    const fitLine = (data: Dataset): Voter => ({
      classic: fitClassicVote(data, l2, dropOutliers ? OUTLIER_DEVIATIONS : undefined),
    });
    return views.map(({ twin, served }) => ({ twin: fitLine(twin), served: fitLine(served) }));
  }
  const growth = { name: vote.name, request: settings.trees, seed, revision: material.revision };
  const grown = await growAll(
    job,
    growth,
    views.map((view) => ({ ...view, objective: 'logistic' })),
  );
  return grown.map(({ twin, served }) => ({
    twin: { trees: twin.ensemble },
    served: { trees: served },
    fitted: twin,
  }));
}

function testView(voter: Voter, at: number, { test }: Material): Voted[] {
  const probabilityOf = openVoter(voter);
  const { values, columns } = test.features[at];
  return Array.from(test.outcomes, (up, row) => ({
    up,
    subreddit: test.subreddits[row],
    probability: probabilityOf(values.subarray(row * columns, (row + 1) * columns)),
  }));
}
