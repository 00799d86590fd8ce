import { Items, WORKSPACE_ADDRESS } from './memory';
import { Node } from './node';

/** Bin 0 holds missing values. */
export const BINS: i32 = 256;
/** The unit of work that threads share. It is fixed, so that float sums do not depend on their number. */
export const CHUNK_ROWS: i32 = 8192;

export enum Loss {
  Squared,
  Logistic,
}

/** What one thread alone writes to. */
@unmanaged
export class Scratch {
  /** [CHUNK_ROWS] each. */
  rows: Items<i32>;
  spareRows: Items<i32>;
  /** The rows that are being added to a histogram. */
  block: usize;
  /** A histogram for each level of a subtree. */
  histograms: usize;
  /** Whether the first of them holds this thread's part of a shared histogram. */
  hasPart: bool;
  /** [columns] */
  slots: Items<i32>;
  /** [BINS] each: a categorical column's bins in order of their mean gradient. */
  sortedBins: Items<i32>;
  sortedMeans: Items<f32>;
  sortedPairs: Items<i64>;
  /** [2 × sampled rows + BINS + 1] for the radix sort. */
  sortSpace: Items<u32>;
}

/** What all threads see. Rows from `trainRows` on are for validation. */
@unmanaged
export class Workspace {
  rows: i32;
  trainRows: i32;
  columns: i32;
  threads: i32;
  scratches: Items<Scratch>;

  loss: Loss;
  maxDepth: i32;
  minLeafWeight: f64;
  minGain: f64;
  l2: f64;
  shrinkage: f64;
  /** How many of the tree's columns each node may choose from. */
  columnsPerNode: i32;

  /** [columns] */
  isCategorical: Items<u8>;
  binCounts: Items<i32>;
  /** [columns × BINS]. A value is in bin 1 + the number of cuts below it. */
  cuts: Items<f32>;
  /** The bins twice over: histograms read a row at a time, and partitions a column. */
  binsByRow: Items<u8>;
  binsByColumn: Items<u8>;

  /** [rows] */
  targets: Items<f32>;
  weights: Items<f32>;
  margins: Items<f32>;
  /** [trainRows]. See pair.ts. */
  pairs: Items<i64>;
  /** What one unit of a pair's gradient and hessian stands for. */
  gradientUnit: f64;
  hessianUnit: f64;
  /** `minLeafWeight` and `l2` in that unit. Worked out once a tree, or V8 moves the division into loops. */
  leastHessian: i32;
  l2Hessian: f32;

  /** The tree's sample of rows, ordered so that each node's are together and ascending. */
  sample: Items<i32>;
  /** [2 × trainRows] */
  spareSample: Items<i32>;
  /** [chunks + 1], while threads partition a node together. */
  leftsBefore: Items<i32>;
  /** The tree's sample of columns, ascending. A column's place here is its slot in a histogram. */
  slotColumns: Items<i32>;
  slotCount: i32;
  pickers: usize;
  root: Node;
}

export const work: Workspace = changetype<Workspace>(WORKSPACE_ADDRESS);

export function chunksOf(rows: i32): i32 {
  return (rows + CHUNK_ROWS - 1) / CHUNK_ROWS;
}

export function chunkEnd(chunk: i32, rows: i32): i32 {
  return min((chunk + 1) * CHUNK_ROWS, rows);
}
