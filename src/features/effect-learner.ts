import { fitLinear, type LinearModel, predictLinear } from '../ml/linear/fit-linear.js';
import { joinColumns, type SparseMatrix } from '../ml/linear/sparse.js';
import {
  byEffect,
  EFFECT_NAMES,
  EFFECTS,
  type EffectName,
  type EffectWeights,
  REGRESSIONS,
  type Regression,
  type RegressionName,
} from './effects.js';
import type { Example } from './example.js';
import { hashName } from './hash-name.js';
import { type Block, findTerms, type TermsData } from './terms.js';

const FOLDS = 3;
/** With fewer threads, one of them could fill a fold, so rows are dealt out singly. */
const MIN_THREADS_TO_FOLD_BY = 30;
/** Passes over the rows. More change the trees' accuracy by less than chance does. */
const ITERATIONS = { cold: 8, warm: 4 };

export interface LearnedEffects {
  /** The mean of the folds' weights. */
  weights: EffectWeights;
  /** By example. Each comes from the fold that left its thread out, or the trees would trust it too much. */
  outOfFold: Record<EffectName, Float64Array>;
}

/** Fits the ridge regressions on any part of one set of examples, whose texts it reads only once. */
export class EffectLearner {
  readonly terms: TermsData;
  readonly #examples: readonly Example[];
  readonly #blocks: Record<Block, SparseMatrix>;
  readonly #folds: Uint8Array;
  readonly #latest = new Map<string, LinearModel>();

  constructor(examples: readonly Example[]) {
    const { data, blocks } = findTerms(examples.map(({ subject }) => subject));
    const byThread = new Set(examples.map(({ threadId }) => threadId)).size >= MIN_THREADS_TO_FOLD_BY;
    this.terms = data;
    this.#examples = examples;
    this.#blocks = blocks;
    this.#folds = Uint8Array.from(
      examples,
      ({ id, threadId }) => (hashName(byThread ? threadId : id) >>> 0) % FOLDS,
    );
  }

  /** Each call starts from the weights of the one before, so its `rows` must include that one's. */
  learn(rows: Uint32Array, standingOf: (score: number) => number): LearnedEffects {
    const learned: LearnedEffects = {
      weights: byEffect((name) => new Float32Array(this.#blocks[EFFECTS[name][1]].columns)),
      outOfFold: byEffect(() => new Float64Array(this.#examples.length)),
    };
    const targets = {
      standing: new Float64Array(this.#examples.length),
      downvoted: new Uint8Array(this.#examples.length),
    };
    for (const row of rows) {
      targets.standing[row] = standingOf(this.#examples[row].score);
      targets.downvoted[row] = Number(this.#examples[row].score <= 0);
    }
    for (const [name, regression] of Object.entries(REGRESSIONS)) {
      this.#fit(name as RegressionName, regression, targets[regression.target], rows, learned);
    }
    return learned;
  }

  #fit(
    name: RegressionName,
    { penalties }: Regression,
    targets: ArrayLike<number>,
    rows: Uint32Array,
    { weights, outOfFold }: LearnedEffects,
  ): void {
    const blocks = Object.keys(penalties) as Block[];
    const matrix = joinColumns(blocks.map((block) => this.#blocks[block]));
    const columnPenalties = new Float32Array(matrix.columns);
    const firstColumns = new Map<Block, number>();
    let first = 0;
    for (const block of blocks) {
      firstColumns.set(block, first);
      columnPenalties.fill(penalties[block] as number, first);
      first += this.#blocks[block].columns;
    }

    for (let fold = 0; fold < FOLDS; fold++) {
      const start = this.#latest.get(`${name} ${fold}`);
      const model = fitLinear(matrix, targets, {
        loss: 'squared',
        l2: 1,
        columnPenalties,
        rows: rows.filter((row) => this.#folds[row] !== fold),
        start,
        maxIterations: start ? ITERATIONS.warm : ITERATIONS.cold,
      });
      this.#latest.set(`${name} ${fold}`, model);
      const leftOut = rows.filter((row) => this.#folds[row] === fold);
      for (const effect of EFFECT_NAMES.filter((effect) => EFFECTS[effect][0] === name)) {
        const block = EFFECTS[effect][1];
        const part = model.weights.subarray(firstColumns.get(block));
        const values = predictLinear({ weights: part, intercept: 0 }, this.#blocks[block], leftOut);
        for (let at = 0; at < leftOut.length; at++) outOfFold[effect][leftOut[at]] = values[at];
        for (let column = 0; column < weights[effect].length; column++)
          weights[effect][column] += part[column] / FOLDS;
      }
    }
  }
}
