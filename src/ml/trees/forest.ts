import { rowNumbers } from '../folds.js';
import { deriveSeed, Random } from '../random.js';
import { checkDataset, type Dataset } from './dataset.js';
import { checkNodeCount, type Ensemble, joinTrees, type Trees } from './ensemble.js';
import { type RunOptions, type TreeLimits, withLearner } from './learner.js';
import { meanTarget } from './losses.js';

/** How many columns to choose from: a rule, or a share of them. */
export type FeatureSubset = 'all' | 'sqrt' | 'log2' | 'onethird' | number;

export interface Bagging {
  numTrees: number;
  featureSubset: FeatureSubset;
  replacement: boolean;
  /** The rows drawn for each tree: a share if at most 1, and otherwise a count. */
  sampleSize: number;
}

export interface ForestParams extends TreeLimits, Bagging {}

/** The trees from `first` up to `end`. Each follows from the seed and its number, whoever grows it. */
export interface TreeRange {
  first: number;
  end: number;
}

/** Trees that each reduce the variance of their own sample, drawing columns anew at each node. */
export async function growForest(
  data: Dataset,
  options: ForestParams & RunOptions,
  { first, end }: TreeRange = { first: 0, end: options.numTrees },
): Promise<Trees> {
  const base = meanTarget(data);
  const columnsPerNode = subsetSize(options.featureSubset, data.columns);
  const columns = rowNumbers(data.columns);
  const settings = { ...options, base, columnsPerNode, l2: 0, shrinkage: 1 / options.numTrees };
  return withLearner(data, { ...settings, loss: 'squared' }, async (learner) => {
    const trees: Trees[] = [];
    for (let tree = first; tree < end; tree++) {
      const seed = deriveSeed(options.seed, tree);
      learner.weights.fill(0);
      for (const row of drawRows(data.rows, options, seed)) learner.weights[row] += data.weights?.[row] ?? 1;
      trees.push(learner.grow(seed, columns, 1));
      checkNodeCount(trees[0].kinds.length * options.numTrees);
      await options.onProgress?.(trees.length / (end - first));
    }
    return joinTrees(trees);
  });
}

/** One tree on every row and column. */
export function growDecisionTree(data: Dataset, options: TreeLimits & RunOptions): Promise<Trees> {
  return growForest(data, {
    ...options,
    numTrees: 1,
    featureSubset: 'all',
    replacement: false,
    sampleSize: 1,
  });
}

/** Puts trees that predict the distance from the mean together with that mean. With no trees, it is the baseline. */
export function aroundMean(
  data: Dataset,
  parts: Trees[],
  link: 'identity' | 'probability' = 'identity',
): Ensemble {
  checkDataset(data);
  return { columns: data.columns, base: meanTarget(data), link, ...joinTrees(parts) };
}

export function subsetSize(subset: FeatureSubset, columns: number): number {
  const rules = { all: columns, sqrt: Math.sqrt(columns), log2: Math.log2(columns), onethird: columns / 3 };
  return Math.max(1, Math.floor(typeof subset === 'number' ? subset * columns : rules[subset]));
}

/** Never more than there are. */
export function drawRows(rows: number, { replacement, sampleSize }: Bagging, seed: number): Uint32Array {
  const random = new Random(deriveSeed(seed, 0));
  const size = Math.min(rows, Math.ceil(sampleSize <= 1 ? sampleSize * rows : sampleSize));
  if (!replacement) return random.shuffle(rowNumbers(rows)).subarray(0, size);
  const drawn = new Uint32Array(size);
  for (let place = 0; place < size; place++) drawn[place] = random.integer(rows);
  return drawn;
}
