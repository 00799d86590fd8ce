import type { SparseMatrix } from '../ml/linear/sparse.js';
import { Random } from '../ml/random.js';
import {
  byEffect,
  EFFECTS,
  type EffectName,
  type EffectWeights,
  REGRESSIONS,
  type Regression,
} from './effects.js';
import type { Example } from './example.js';
import { hashName } from './hash-name.js';
import { FOLDS, OnlineRidge } from './online-ridge.js';
import { type Block, findTerms, type TermsData } from './terms.js';

/** With fewer threads, one of them could fill a fold, so rows are dealt out singly. */
const MIN_THREADS_TO_FOLD_BY = 30;
const SHUFFLE_SEED = 1;

export interface LearnedEffects {
  weights: EffectWeights;
  /** Each comes from the fold that left its thread out, or the trees would trust it too much. */
  outOfFold: Record<EffectName, Float32Array>;
}

interface Fit {
  target: Regression['target'];
  blocks: Block[];
  ridge: OnlineRidge;
  /** The mean target of its first rows, in place of an intercept. */
  centre?: number;
}

/** Fits the ridge regressions on a growing part of one set of examples, whose texts it reads only once. */
export class EffectLearner {
  readonly terms: TermsData;
  readonly #examples: readonly Example[];
  readonly #folds: Uint8Array;
  readonly #fits: Record<string, Fit>;

  constructor(examples: readonly Example[]) {
    const { data, blocks } = findTerms(examples.map(({ subject }) => subject));
    const byThread = new Set(examples.map(({ threadId }) => threadId)).size >= MIN_THREADS_TO_FOLD_BY;
    this.terms = data;
    this.#examples = examples;
    this.#folds = Uint8Array.from(
      examples,
      ({ id, threadId }) => (hashName(byThread ? threadId : id) >>> 0) % FOLDS,
    );
    this.#fits = Object.fromEntries(
      Object.entries(REGRESSIONS).map(([name, regression]) => [name, startFit(regression, blocks)]),
    );
  }

  /** Adds these rows to those that it has learned. */
  learn(rows: Uint32Array, standingOf: (score: number) => number): void {
    // A thread's comments come in bursts, which a single pass would chase.
    const order = new Random(SHUFFLE_SEED).shuffle(rows.slice());
    const scores = Float64Array.from(order, (row) => this.#examples[row].score);
    const targets = {
      standing: scores.map(standingOf),
      downvoted: scores.map((score) => Number(score <= 0)),
    };
    for (const fit of Object.values(this.#fits)) {
      const values = targets[fit.target];
      fit.centre ??= values.reduce((sum, value) => sum + value, 0) / values.length;
      for (let at = 0; at < order.length; at++)
        fit.ridge.learn(order[at], this.#folds[order[at]], values[at] - fit.centre);
    }
  }

  /** The effects as they stand, with those of `rows` out of fold. */
  snapshot(rows: Uint32Array): LearnedEffects {
    const locate = (name: EffectName): [OnlineRidge, number] => {
      const { ridge, blocks } = this.#fits[EFFECTS[name][0]];
      return [ridge, blocks.indexOf(EFFECTS[name][1])];
    };
    return {
      weights: byEffect((name) => {
        const [ridge, block] = locate(name);
        return ridge.weights(block);
      }),
      outOfFold: byEffect((name) => {
        const [ridge, block] = locate(name);
        return new Float32Array(rows.length).map((_, at) =>
          ridge.part(block, rows[at], this.#folds[rows[at]]),
        );
      }),
    };
  }
}

function startFit({ target, penalties }: Regression, matrices: Record<Block, SparseMatrix>): Fit {
  const blocks = Object.keys(penalties) as Block[];
  return {
    target,
    blocks,
    ridge: new OnlineRidge(
      blocks.map((block) => matrices[block]),
      Object.values(penalties),
    ),
  };
}
