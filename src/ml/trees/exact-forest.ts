import { RandomForestRegression } from 'ml-random-forest';
import { mean } from '../metrics.js';
import { deriveSeed } from '../random.js';
import { checkDataset, type Dataset } from './dataset.js';
import { checkNodeCount, joinTrees, NodeKind, type Trees } from './ensemble.js';
import { type Bagging, drawRows, subsetSize, type TreeRange } from './forest.js';
import type { RunOptions } from './learner.js';
import { meanTarget } from './losses.js';

/** The package's time grows with the square of a tree's rows: at this many, about a second for 20 columns. */
export const MAX_EXACT_ROWS = 2000;
/** The package knows no missing values, so they become a number below every float32. */
const MISSING = -1e300;

export interface ExactForestParams extends Bagging {
  maxDepth: number;
  /** A node with fewer rows is not split. */
  minSplitSize: number;
}

/** A node of an ml-cart tree. It sends a row left if its value is below `splitValue`. */
interface PackageNode {
  splitColumn: number;
  splitValue: number;
  left?: PackageNode;
  right?: PackageNode;
}

interface Example {
  features: number[];
  target: number;
}

/**
 * Trees from the ml-random-forest package, which tries every cut and draws columns once for each tree.
 * It takes category codes as numbers and ignores weights.
 */
export async function growExactForest(
  data: Dataset,
  options: ExactForestParams & RunOptions,
  { first, end }: TreeRange = { first: 0, end: options.numTrees },
): Promise<Trees> {
  checkDataset(data);
  const base = meanTarget(data);
  const trees: Trees[] = [];
  for (let tree = first; tree < end; tree++) {
    const seed = deriveSeed(options.seed, tree);
    const rows = drawRows(data.rows, options, seed).subarray(0, MAX_EXACT_ROWS);
    const examples = Array.from(rows, (row) => exampleOf(data, row));
    trees.push(convertTree(trainPackageTree(examples, options, seed), examples, base, 1 / options.numTrees));
    checkNodeCount(trees[0].kinds.length * options.numTrees);
    await options.onProgress?.(trees.length / (end - first));
  }
  return joinTrees(trees);
}

function exampleOf({ values, columns, target }: Dataset, row: number): Example {
  const cells = values.subarray(row * columns, (row + 1) * columns);
  return {
    features: Array.from(cells, (value) => (value > -Infinity ? value : MISSING)),
    target: target[row],
  };
}

function trainPackageTree(
  examples: Example[],
  params: ExactForestParams,
  seed: number,
): RandomForestRegression {
  const columns = examples[0].features.length;
  const forest = new RandomForestRegression({
    nEstimators: 1,
    seed,
    // As a share, because the package reads a count of 1 as "all".
    maxFeatures: Math.min(1, (subsetSize(params.featureSubset, columns) + 0.5) / columns),
    replacement: false,
    // Its own sampling can only take the first rows.
    useSampleBagging: false,
    noOOB: true,
    treeOptions: { maxDepth: params.maxDepth, minNumSamples: params.minSplitSize - 1 },
  });
  forest.train(
    examples.map(({ features }) => features),
    examples.map(({ target }) => target),
  );
  return forest;
}

/** The package keeps no values or gains for splits, so the examples are sent down its tree again. */
function convertTree(
  forest: RandomForestRegression,
  examples: Example[],
  base: number,
  scale: number,
): Trees {
  const { estimators, indexes } = forest as unknown as {
    estimators: { root: PackageNode }[];
    indexes: number[][];
  };
  const queue = [{ node: estimators[0].root, examples }];
  const nodes = [];
  for (const { node, examples } of queue) {
    const common = { value: (meanOf(examples) - base) * scale, weight: examples.length };
    if (!node.left || !node.right) {
      nodes.push({ ...common, kind: NodeKind.leaf, feature: 0, threshold: 0, gain: 0 });
      continue;
    }
    const feature = indexes[0][node.splitColumn];
    const left = examples.filter(({ features }) => features[feature] < node.splitValue);
    const right = examples.filter(({ features }) => features[feature] >= node.splitValue);
    const gain = ((left.length * right.length) / examples.length) * (meanOf(left) - meanOf(right)) ** 2;
    nodes.push({
      ...common,
      kind: NodeKind.missingLeft,
      feature,
      threshold: float32Below(node.splitValue),
      gain,
    });
    queue.push({ node: node.left, examples: left }, { node: node.right, examples: right });
  }
  return {
    treeSizes: Uint32Array.of(nodes.length),
    kinds: Uint8Array.from(nodes, ({ kind }) => kind),
    features: Uint16Array.from(nodes, ({ feature }) => feature),
    thresholds: Float32Array.from(nodes, ({ threshold }) => threshold),
    values: Float32Array.from(nodes, ({ value }) => value),
    gains: Float32Array.from(nodes, ({ gain }) => gain),
    weights: Float32Array.from(nodes, ({ weight }) => weight),
    categorySets: new Uint32Array(0),
  };
}

function meanOf(examples: Example[]): number {
  return mean(examples.map(({ target }) => target));
}

/** The greatest float32 that is less than `limit`, which turns the package's `<` into our `<=`. */
function float32Below(limit: number): number {
  const float = Float32Array.of(limit);
  if (float[0] < limit) return float[0];
  if (float[0] === 0) return -(2 ** -149);
  new Int32Array(float.buffer)[0] -= Math.sign(float[0]);
  return float[0];
}
