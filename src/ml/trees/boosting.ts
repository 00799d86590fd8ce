import { rowNumbers } from '../folds.js';
import { deriveSeed, Random } from '../random.js';
import type { Dataset } from './dataset.js';
import { checkNodeCount, type Ensemble, joinTrees, type Trees } from './ensemble.js';
import { MAX_BINS, type RunOptions, type TreeLimits, withLearner } from './learner.js';
import { bestConstant, type Loss } from './losses.js';

export interface BoostingParams extends TreeLimits {
  numTrees: number;
  learningRate: number;
  /** Added to each leaf's sum of hessians, which shrinks light leaves the most. */
  l2: number;
  /** The shares of the rows and of the columns that each tree sees. */
  rowSample: number;
  columnSample: number;
  /** Stop after this many trees that did not lower the validation loss. 0 keeps every tree. */
  earlyStoppingRounds: number;
}

export interface BoostingOptions extends BoostingParams, RunOptions {
  loss: Loss;
  /** Without it there is no early stopping. */
  validation?: Dataset;
}

export const BOOSTING_DEFAULTS: BoostingParams = {
  numTrees: 400,
  learningRate: 0.05,
  maxDepth: 7,
  maxBins: MAX_BINS,
  minLeafSize: 20,
  minGain: 0,
  l2: 1,
  rowSample: 1,
  columnSample: 1,
  earlyStoppingRounds: 30,
};

/** Gradient boosting with second-order steps. With early stopping, the result ends at its best tree. */
export async function trainBoostedTrees(
  data: Dataset,
  given: Partial<BoostingOptions> = {},
): Promise<Ensemble> {
  const options: BoostingOptions = {
    ...BOOSTING_DEFAULTS,
    loss: 'squared',
    seed: 1,
    threads: 1,
    ...given,
  };
  const { loss, numTrees, earlyStoppingRounds } = options;
  const { columns } = data;
  const base = bestConstant(data, loss);
  const validation = earlyStoppingRounds > 0 ? options.validation : undefined;
  const settings = { ...options, base, validation, shrinkage: options.learningRate, columnsPerNode: columns };

  const trees = await withLearner(data, settings, async (learner) => {
    const grown: Trees[] = [];
    let nodes = 0;
    let best = { trees: 0, loss: Infinity };
    while (grown.length < numTrees && grown.length - best.trees < Math.max(earlyStoppingRounds, 1)) {
      const seed = deriveSeed(options.seed, grown.length);
      const tree = learner.grow(seed, sampleColumns(columns, options.columnSample, seed), options.rowSample);
      grown.push(tree);
      nodes += tree.kinds.length;
      checkNodeCount(nodes);
      const validationLoss = learner.apply();
      if (!validation || validationLoss < best.loss) best = { trees: grown.length, loss: validationLoss };
      await options.onProgress?.(grown.length / numTrees);
    }
    return grown.slice(0, best.trees);
  });
  return { columns, base, link: loss === 'logistic' ? 'logistic' : 'identity', ...joinTrees(trees) };
}

function sampleColumns(columns: number, share: number, seed: number): Uint32Array {
  const shuffled = new Random(deriveSeed(seed, 0)).shuffle(rowNumbers(columns));
  return shuffled.subarray(0, Math.max(1, Math.round(columns * share))).sort();
}
