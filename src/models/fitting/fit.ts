import type { Ensemble } from '../../ml/trees/ensemble.js';
import type { JobContext } from '../../queue/job-context.js';
import { type FitTask, fitHere } from './fit-here.js';
import { growForestOnFleet } from './forest-flow.js';
import { keep } from './keep.js';
import { isForest, parseRecipe, type Recipe } from './recipe.js';
import { fitsAtOnce } from './together.js';
import { type TuningReport, tuneOnFleet } from './tuning-flow.js';

/** A grid search is many trainings, and the final fit is one. */
const TUNING_SHARE_OF_PROGRESS = 0.9;

export interface FitRequest extends FitTask {
  /** The stretch of the job's progress that this fit fills. */
  progress?: { from: number; to: number; stage?: string };
}

export interface Fitted {
  ensemble: Ensemble;
  /** With the best cell of the grid and the number of trees that boosting kept, so a refit searches for neither. */
  recipe: Recipe;
  tuning?: TuningReport;
}

/**
 * Fits a matrix by any recipe. Forests and tuning are spread over the workers, which suspends the job,
 * so each of its runs must pass the same data under the same `key`. A finished fit is only reloaded.
 */
export function fit(job: JobContext, key: string, request: FitRequest): Promise<Fitted> {
  return keep(job, `${key}: fitted`, async () => {
    const { from, to, stage } = request.progress ?? { from: 0, to: 0 };
    const { algorithm, params, tune } = request.recipe;
    const tuned = from + (tune ? (to - from) * TUNING_SHARE_OF_PROGRESS : 0);
    // Children add to the progress as they go, and those of earlier fits may still be waiting.
    await job.progress(fitsAtOnce(request.recipe) ? 0 : from, stage);
    const tuning = tune && (await tuneOnFleet(job, key, request, tune, tuned - from));
    const recipe = parseRecipe({ algorithm, params: { ...params, ...tuning?.cells[0].params } });

    const onProgress = (fraction: number): Promise<void> =>
      job.progress(tuned + (to - tuned) * fraction, stage);
    const ensemble = isForest(recipe)
      ? await growForestOnFleet(job, key, { ...request, recipe }, to - tuned)
      : await fitHere({ ...request, recipe }, { threads: job.threads, onProgress });
    if (recipe.algorithm === 'boosted-trees') recipe.params.numTrees = ensemble.treeSizes.length;
    return { ensemble, recipe, ...(tuning && { tuning }) };
  });
}
