import { rowNumbers } from '../../../ml/folds.js';
import { type Dataset, selectRows } from '../../../ml/trees/dataset.js';
import type { Ensemble } from '../../../ml/trees/ensemble.js';
import type { JobContext } from '../../../queue/job-context.js';
import { type FitRequest, type Fitted, fit } from '../../fitting/fit.js';
import { parseRecipe, type RecipeRequest } from '../../fitting/recipe.js';
import { together } from '../../fitting/together.js';
import { boostingDefaults } from './boosting-defaults.js';
import { GATHERING_SHARE } from './gather.js';
import type { Stage } from './prepare.js';

/** The newest of the twin's rows stop its boosting and calibrate it. */
const VALIDATION_SHARE = 0.1;
const MIN_VALIDATION_ROWS = 16;
/** How much longer the main trees take than the others, for the progress bar. */
const MAIN_WORK = 5;

/** One ensemble to grow. */
export interface Growing {
  objective: 'squared' | 'logistic';
  twin: Dataset;
  served: Dataset;
}

export interface Grown {
  twin: Fitted;
  served: Ensemble;
  /** The rows of the twin's dataset that it did not learn from. */
  validation: Dataset;
}

export interface Growth {
  /** The model's. */
  name: string;
  request: RecipeRequest;
  seed: number;
  revision: number;
}

export function datasetOf(
  { features, outcomes }: Stage,
  view: number,
  targetOf: (outcome: number) => number = Number,
): Dataset {
  return { ...features[view], target: Float32Array.from(outcomes, targetOf) };
}

/** The first of `ensembles` is the main one, which gets the most trees and alone is tuned. */
export function growAll(
  job: JobContext,
  { name, request, seed, revision }: Growth,
  ensembles: Growing[],
): Promise<Grown[]> {
  const progressPerWork = (1 - GATHERING_SHARE) / (2 * (MAIN_WORK + ensembles.length - 1));
  let done = GATHERING_SHARE;
  const steps = ensembles.map((ensemble, at) => {
    const isMain = at === 0;
    const defaults = boostingDefaults(isMain ? 'main' : 'side', ensemble.objective, ensemble.served.rows);
    const recipe = parseRecipe({ ...request, tune: isMain && request.tune }, defaults);
    const advance = (): FitRequest['progress'] => {
      const from = done;
      done += progressPerWork * (isMain ? MAIN_WORK : 1);
      return { from, to: done, stage: `${name}: growing trees` };
    };
    return () => growTwice(job, `revision ${revision}, ensemble ${at}`, ensemble, { recipe, seed }, advance);
  });
  return together(parseRecipe(request), steps);
}

/** For the twin, and then on every row with the settings that the twin found. */
async function growTwice(
  job: JobContext,
  key: string,
  { objective, twin: twinData, served: servedData }: Growing,
  { recipe, seed }: Pick<FitRequest, 'recipe' | 'seed'>,
  advance: () => FitRequest['progress'],
): Promise<Grown> {
  const rows = rowNumbers(twinData.rows);
  const held = Math.min(
    Math.max(Math.round(rows.length * VALIDATION_SHARE), MIN_VALIDATION_ROWS),
    Math.ceil(rows.length / 4),
  );
  const data = selectRows(twinData, rows.subarray(0, -held));
  const validation = selectRows(twinData, rows.subarray(-held));
  let settled = recipe;
  const [twin, served] = await together(recipe, [
    async () => {
      const fitted = await fit(job, `${key}, twin`, {
        data,
        validation,
        objective,
        recipe,
        seed,
        progress: advance(),
      });
      settled = fitted.recipe;
      return fitted;
    },
    () => fit(job, key, { data: servedData, objective, recipe: settled, seed, progress: advance() }),
  ]);
  return { twin, served: served.ensemble, validation };
}
