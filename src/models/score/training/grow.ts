import { rowNumbers } from '../../../ml/folds.js';
import { type Dataset, selectRows } from '../../../ml/trees/dataset.js';
import type { Ensemble } from '../../../ml/trees/ensemble.js';
import type { JobContext } from '../../../queue/job-context.js';
import { type Fitted, fit } from '../../fitting/fit.js';
import { parseRecipe, type RecipeRequest } from '../../fitting/recipe.js';
import { boostingDefaults, type Role } from './boosting-defaults.js';
import { GATHERING_SHARE } from './gather.js';

/** The newest of the twin's rows stop its boosting and calibrate it. */
const VALIDATION_SHARE = 0.1;
const MIN_VALIDATION_ROWS = 16;
/** How much longer the main trees take than the others, for the progress bar. */
const MAIN_WORK = 5;

export interface Grown {
  twin: Fitted;
  served: Ensemble;
  /** The rows of the twin's dataset that it did not learn from. */
  validation: Dataset;
}

export interface Growing {
  key: string;
  role: Role;
  objective: 'squared' | 'logistic';
  twin: Dataset;
  served: Dataset;
}

/** Grows one model's ensembles in turn, each twice: for the twin, and then on every row with the settings that it found. */
export class Grower {
  readonly #job: JobContext;
  readonly #request: RecipeRequest;
  readonly #seed: number;
  readonly #label: string;
  readonly #progressPerWork: number;
  #progress = GATHERING_SHARE;

  /** One of the `ensembles` is the main one. Only that is tuned. */
  constructor(
    job: JobContext,
    request: RecipeRequest,
    { seed, label, ensembles }: { seed: number; label: string; ensembles: number },
  ) {
    this.#job = job;
    this.#request = request;
    this.#seed = seed;
    this.#label = label;
    this.#progressPerWork = (1 - GATHERING_SHARE) / (2 * (MAIN_WORK + ensembles - 1));
  }

  async grow({ key, role, objective, twin: twinData, served: servedData }: Growing): Promise<Grown> {
    const request = role === 'main' ? this.#request : { ...this.#request, tune: undefined };
    const recipe = parseRecipe(request, boostingDefaults(role, objective, servedData.rows));
    const rows = rowNumbers(twinData.rows);
    const held = Math.min(
      Math.max(Math.round(rows.length * VALIDATION_SHARE), MIN_VALIDATION_ROWS),
      rows.length >> 2,
    );
    const data = selectRows(twinData, rows.subarray(0, -held));
    const validation = selectRows(twinData, rows.subarray(-held));
    const common = { objective, seed: this.#seed };
    const twin = await fit(this.#job, `${key} twin`, {
      ...common,
      data,
      validation,
      recipe,
      progress: this.#advance(role),
    });
    const served = await fit(this.#job, key, {
      ...common,
      data: servedData,
      recipe: twin.recipe,
      progress: this.#advance(role),
    });
    return { twin, served: served.ensemble, validation };
  }

  #advance(role: Role): { from: number; to: number; stage: string } {
    const from = this.#progress;
    this.#progress += this.#progressPerWork * (role === 'main' ? MAIN_WORK : 1);
    return { from, to: this.#progress, stage: `${this.#label}: growing trees` };
  }
}
