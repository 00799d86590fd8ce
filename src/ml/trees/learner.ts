import { Random } from '../random.js';
import { checkDataset, copyRows, type Dataset } from './dataset.js';
import { CATEGORY_SET_WORDS, NodeKind, type Trees } from './ensemble.js';
import type { Loss } from './losses.js';
import { TrainKernel } from './train-kernel.js';

export const MAX_DEPTH = 30;
export const MAX_BINS = 255;
/** The kernel's integer sums leave room for this many rows' rounding. */
const MAX_ROWS = 2 ** 24;
/** Cuts are chosen from this many rows, and rows are handed to the kernel this many at a time. */
const BLOCK_ROWS = 32_768;
/** With fewer cells a thread, waking it costs more than it saves. */
const MIN_CELLS_PER_THREAD = 100_000;
/** In the order of the kernel's enum. */
const LOSSES: Loss[] = ['squared', 'logistic'];

/** What limits the growth of one tree. */
export interface TreeLimits {
  maxDepth: number;
  /** For each numeric column, besides the bin for missing values. */
  maxBins: number;
  /** The least sum of hessians in a leaf. For the squared loss that is its rows' weight, or their number. */
  minLeafSize: number;
  /** A split must lower the loss by more than this. For the squared loss: the sum of squared errors. */
  minGain: number;
}

export interface RunOptions {
  seed: number;
  /** It changes the time taken, and never the result. */
  threads: number;
  /** Called with 0 to 1 after each tree, and awaited. */
  onProgress?: (fraction: number) => unknown;
}

export interface LearnerSettings extends TreeLimits {
  loss: Loss;
  l2: number;
  /** Multiplies each leaf. */
  shrinkage: number;
  /** Every row's margin before the first tree. */
  base: number;
  columnsPerNode: number;
  threads: number;
  validation?: Dataset;
}

/** Bins a dataset, and lends `use` a learner that grows trees on it. */
export async function withLearner<Result>(
  data: Dataset,
  settings: LearnerSettings,
  use: (learner: Learner) => Promise<Result>,
): Promise<Result> {
  checkSettings(data, settings);
  const kernel = new TrainKernel();
  try {
    return await use(new Learner(kernel, data, settings));
  } finally {
    await kernel.close();
  }
}

export class Learner {
  /** Each training row's weight in the next tree. A row of weight 0 is left out. */
  readonly weights: Float32Array;
  readonly #kernel: TrainKernel;
  readonly #columns: Int32Array;
  readonly #queue: Uint32Array;
  readonly #tree: Omit<Trees, 'treeSizes'>;

  constructor(kernel: TrainKernel, data: Dataset, settings: LearnerSettings) {
    const { exports } = kernel;
    const parts = settings.validation ? [data, settings.validation] : [data];
    const rows = data.rows + (settings.validation?.rows ?? 0);
    const threads = Math.min(settings.threads, Math.ceil((data.rows * data.columns) / MIN_CELLS_PER_THREAD));
    const maxNodes = 2 * Math.min(2 ** settings.maxDepth, data.rows);
    exports.reset(rows, data.rows, data.columns, threads);
    exports.setLoss(LOSSES.indexOf(settings.loss), settings.l2, settings.shrinkage);
    exports.setLimits(settings.maxDepth, settings.minLeafSize, settings.minGain, settings.columnsPerNode);

    const isCategorical = kernel.allocate(Uint8Array, data.columns).fill(0);
    for (const column of data.categorical) isCategorical[column] = 1;
    const targets = kernel.allocate(Float32Array, rows);
    const weights = kernel.allocate(Float32Array, rows).fill(1);
    const margins = kernel.allocate(Float32Array, rows).fill(settings.base);
    const block = kernel.allocate(Float32Array, Math.min(BLOCK_ROWS, rows) * data.columns);
    this.weights = weights.subarray(0, data.rows);
    this.#kernel = kernel;
    this.#columns = kernel.allocate(Int32Array, data.columns);
    this.#queue = kernel.allocate(Uint32Array, maxNodes);
    this.#tree = {
      kinds: kernel.allocate(Uint8Array, maxNodes),
      features: kernel.allocate(Uint16Array, maxNodes),
      thresholds: kernel.allocate(Float32Array, maxNodes),
      values: kernel.allocate(Float32Array, maxNodes),
      gains: kernel.allocate(Float32Array, maxNodes),
      weights: kernel.allocate(Float32Array, maxNodes),
      categorySets: kernel.allocate(Uint32Array, (maxNodes / 2) * CATEGORY_SET_WORDS),
    };
    exports.setInputs(
      isCategorical.byteOffset,
      targets.byteOffset,
      weights.byteOffset,
      margins.byteOffset,
      this.#columns.byteOffset,
    );
    const cutRows = spreadSample(data.rows, BLOCK_ROWS);
    exports.allocateWorkspace(maxNodes, cutRows.length);
    kernel.startHelpers(threads - 1);

    copyRows(data.values, data.columns, cutRows, block);
    exports.findCuts(block.byteOffset, cutRows.length, settings.maxBins);
    parts.forEach((part, index) => {
      const offset = index * data.rows;
      targets.set(part.target, offset);
      if (part.weights) weights.set(part.weights, offset);
      for (let first = 0; first < part.rows; first += BLOCK_ROWS) {
        const count = Math.min(BLOCK_ROWS, part.rows - first);
        block.set(part.values.subarray(first * part.columns, (first + count) * part.columns));
        exports.binRows(block.byteOffset, count, offset + first);
      }
    });
    exports.countCategories();
  }

  /** Fits one tree to the loss's gradients, on these columns (ascending) and a seeded share of the rows. */
  grow(seed: number, columns: Uint32Array, rowShare: number): Trees {
    const { kinds, features, thresholds, values, gains, weights, categorySets } = this.#tree;
    this.#columns.set(columns);
    this.#kernel.exports.growTree(seed, rowShare, columns.length);
    const addresses = [kinds, features, thresholds, values, gains, weights, categorySets].map(
      (array) => array.byteOffset,
    );
    const size = this.#kernel.exports.exportTree(this.#queue.byteOffset, ...addresses);
    const sets = kinds.subarray(0, size).filter((kind) => kind === NodeKind.categories).length;
    return {
      treeSizes: Uint32Array.of(size),
      kinds: kinds.slice(0, size),
      features: features.slice(0, size),
      thresholds: thresholds.slice(0, size),
      values: values.slice(0, size),
      gains: gains.slice(0, size),
      weights: weights.slice(0, size),
      categorySets: categorySets.slice(0, sets * CATEGORY_SET_WORDS),
    };
  }

  /** Adds the last tree to every row's margin, and returns the summed loss of the validation rows. */
  apply(): number {
    return this.#kernel.exports.applyTree();
  }
}

/** One row from each of `size` equal stretches. The seed is fixed, so every share of a forest bins alike. */
function spreadSample(rows: number, size: number): Uint32Array {
  const random = new Random(0);
  const stretch = Math.max(1, rows / size);
  return new Uint32Array(Math.min(rows, size)).map((_, place) =>
    Math.floor((place + random.next()) * stretch),
  );
}

function checkSettings(data: Dataset, { validation, maxDepth, maxBins, threads }: LearnerSettings): void {
  checkDataset(data);
  if (validation) checkDataset(validation, data.columns);
  requireWhole('rows', data.rows, 1, MAX_ROWS);
  requireWhole('columns', data.columns, 1, 2 ** 16);
  requireWhole('maxDepth', maxDepth, 0, MAX_DEPTH);
  requireWhole('maxBins', maxBins, 2, MAX_BINS);
  requireWhole('threads', threads, 1, Infinity);
}

function requireWhole(name: string, value: number, least: number, most: number): void {
  if (!(Number.isInteger(value) && value >= least && value <= most)) {
    throw new RangeError(`${name} must be a whole number from ${least} to ${most}, not ${value}`);
  }
}
