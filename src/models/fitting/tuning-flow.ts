import { NotEnoughDataError } from '../../errors.js';
import { timeFolds } from '../../ml/folds.js';
import { mean, rmse } from '../../ml/metrics.js';
import { selectRows } from '../../ml/trees/dataset.js';
import { Predictor } from '../../ml/trees/predictor.js';
import type { JobContext } from '../../queue/job-context.js';
import { type TuningPart, tryParamsJob } from '../../queue/types/fitting.js';
import { type FitTask, fitHere } from './fit-here.js';
import { parseRecipe, type Tuning } from './recipe.js';
import { fetchDataset, shareDataset } from './shared-dataset.js';

const MIN_ROWS_PER_FOLD = 10;
/** The newest share of a fold's training rows, by which boosting stops early. Its test rows have no say. */
const STOPPING_SHARE = 0.1;

export interface TuningReport {
  folds: number;
  /** Best first. For a probability, `rmse` is the root of the Brier score. */
  cells: { params: Record<string, unknown>; rmse: number; rmseByFold: number[] }[];
}

/** Has the workers try each cell of the grid on each fold. They add `share` to the job's progress. */
export async function tuneOnFleet(
  job: JobContext,
  key: string,
  task: FitTask,
  { folds, cells }: Tuning,
  share: number,
): Promise<TuningReport> {
  const rowsNeeded = (folds + 1) * MIN_ROWS_PER_FOLD;
  if (task.data.rows < rowsNeeded) {
    throw new NotEnoughDataError(
      `Tuning with ${folds} folds needs ${rowsNeeded} rows, not ${task.data.rows}.`,
    );
  }
  const { recipe, objective, seed } = task;
  const common = {
    data: await shareDataset(job, key, task.data),
    objective,
    algorithm: recipe.algorithm,
    seed,
    folds,
  };
  const parts = cells.flatMap((cell) =>
    Array.from({ length: folds }, (_, fold) => ({ ...common, params: { ...recipe.params, ...cell }, fold })),
  );
  const results = await job.fanOut(`${key}: grid`, tryParamsJob, parts, share);
  const scored = cells.map((params, cell) => {
    const rmseByFold = results.slice(cell * folds, (cell + 1) * folds).map((result) => result.rmse);
    return { params, rmse: mean(rmseByFold), rmseByFold };
  });
  return { folds, cells: scored.sort((a, b) => a.rmse - b.rmse) };
}

export async function tryParams(part: TuningPart, job: JobContext): Promise<{ rmse: number }> {
  const all = await fetchDataset(job.db, part.data);
  const recipe = parseRecipe(part);
  const { train, test } = timeFolds(all.rows, part.folds)[part.fold];
  const stopsEarly = recipe.algorithm === 'boosted-trees' && recipe.params.earlyStoppingRounds > 0;
  const learned = stopsEarly ? Math.floor(train.length * (1 - STOPPING_SHARE)) : train.length;
  const data = selectRows(all, train.subarray(0, learned));
  const validation = stopsEarly ? selectRows(all, train.subarray(learned)) : undefined;
  const task = { data, validation, objective: part.objective, recipe, seed: part.seed };
  const ensemble = await fitHere(task, { threads: job.threads, onProgress: job.progress });
  const tested = selectRows(all, test);
  return { rmse: rmse(tested.target, new Predictor(ensemble).predictAll(tested)) };
}
