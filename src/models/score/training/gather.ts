import type { Example } from '../../../features/example.js';
import type { JobContext } from '../../../queue/job-context.js';
import { readRevision } from '../../../store/corpus/read-revision.js';
import { keep } from '../../fitting/keep.js';
import { fansOut, type Recipe } from '../../fitting/recipe.js';
import type { TrainedModel, TrainingTask } from '../../training/trainer.js';
import type { ScoredKind } from '../kinds.js';
import { loadExamples } from '../sources.js';
import type { Options } from './options.js';
import { type Plan, type Prepared, pick, prepare, splitExamples } from './prepare.js';
import { type Rival, testRival } from './verdict.js';

/** The share of a job's progress that ends with its matrices. */
export const GATHERING_SHARE = 0.4;
const READING_SHARE = 0.1;

export interface Material extends Prepared {
  /** The rows that there would be without sampling. */
  available: number;
  /** Of the corpus. It keys the job's fits, so that a rerun after an import does not reuse them. */
  revision: number;
  rival?: Rival;
}

export interface Order<Model> {
  kind: ScoredKind<Model>;
  options: Options;
  recipe?: Recipe;
  plan(examples: readonly Example[]): Omit<Plan, 'split' | 'fold'>;
  /** What the verdict compares. */
  lossOf(model: Model, example: Example, outcome: number): number;
}

/** Everything that training needs of the store. The rows themselves are let go before any tree is grown. */
export function gather<Model>(task: TrainingTask, job: JobContext, order: Order<Model>): Promise<Material> {
  const compute = (): Promise<Material> => readAndPrepare(task, job, order);
  return order.recipe && fansOut(order.recipe) ? keep(job, 'features', compute) : compute();
}

async function readAndPrepare<Model>(
  { seed, live }: TrainingTask,
  job: JobContext,
  order: Order<Model>,
): Promise<Material> {
  const { kind, options, lossOf } = order;
  await job.progress(0, `${kind.name}: reading rows`);
  const { revision } = await readRevision(job.db.pool);
  const { examples, available } = await loadExamples(job.db.pool, kind.source, options.maxRows);
  const fold = splitExamples(examples, options.split, seed);
  const plan = { ...order.plan(examples), split: options.split, fold };

  const report = (fraction: number): Promise<void> =>
    job.progress(
      READING_SHARE + fraction * (GATHERING_SHARE - READING_SHARE),
      `${kind.name}: building features`,
    );
  await report(0);
  const prepared = await prepare(examples, plan, report);
  if (!live) return { ...prepared, available, revision };

  const tested = pick(examples, fold.test).filter((example) => plan.testsOn?.(example) ?? true);
  const rival = await testRival(
    job.db,
    kind,
    live,
    { trainRows: fold.train.length, tested },
    (model, example) => lossOf(model, example, plan.outcomeOf?.(example) ?? example.score),
  );
  return { ...prepared, available, revision, rival };
}

export function describeWindow({ window }: Material): Pick<TrainedModel, 'rows' | 'dataFrom' | 'dataTo'> {
  return { rows: window.rows, dataFrom: new Date(window.from * 1000), dataTo: new Date(window.to * 1000) };
}
