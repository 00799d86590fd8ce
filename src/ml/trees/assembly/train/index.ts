// The training kernel's entry points, in the order in which ../../learner.ts calls them.

import { allocateBlock } from './add-rows';
import { allocateSampling, Sampling, startTree } from './gradients';
import { allocateFrontier, Frontier, growFromRoot } from './grower';
import { updateMargins } from './margins';
import { allocate, allocateItems, Items, resetHeap } from './memory';
import { allocateNodes } from './node';
import { allocatePickers, histogramBytes, setSlots } from './slots';
import { resetThreads } from './threads';
import { BINS, CHUNK_ROWS, chunksOf, Loss, Scratch, work } from './workspace';

export { binRows, countCategories, findCuts } from './binning';
export { exportTree } from './export-tree';
export { allocate } from './memory';
export { abandonTask, help } from './threads';

let sampling: Sampling = changetype<Sampling>(0);
let frontier: Frontier = changetype<Frontier>(0);
let chunkLosses: Items<f64> = changetype<Items<f64>>(0);

/** Forgets the last training, whose helpers must have ended. */
export function reset(rows: i32, trainRows: i32, columns: i32, threads: i32): void {
  resetHeap();
  resetThreads();
  work.rows = rows;
  work.trainRows = trainRows;
  work.columns = columns;
  work.threads = threads;
}

export function setLoss(loss: Loss, l2: f64, shrinkage: f64): void {
  work.loss = loss;
  work.l2 = l2;
  work.shrinkage = shrinkage;
}

export function setLimits(maxDepth: i32, minLeafWeight: f64, minGain: f64, columnsPerNode: i32): void {
  work.maxDepth = maxDepth;
  work.minLeafWeight = minLeafWeight;
  work.minGain = minGain;
  work.columnsPerNode = columnsPerNode;
}

/** The arrays that the caller fills. */
export function setInputs(
  isCategorical: Items<u8>,
  targets: Items<f32>,
  weights: Items<f32>,
  margins: Items<f32>,
  slotColumns: Items<i32>,
): void {
  work.isCategorical = isCategorical;
  work.targets = targets;
  work.weights = weights;
  work.margins = margins;
  work.slotColumns = slotColumns;
}

export function allocateWorkspace(maxNodes: i32, cutSampleRows: i32): void {
  work.binCounts = allocateItems<i32>(work.columns);
  work.cuts = allocateItems<f32>(work.columns * BINS);
  work.binsByRow = changetype<Items<u8>>(allocate(work.rows, work.columns));
  work.binsByColumn = changetype<Items<u8>>(allocate(work.rows, work.columns));
  work.pairs = allocateItems<i64>(work.trainRows);
  work.sample = allocateItems<i32>(work.trainRows);
  work.spareSample = allocateItems<i32>(2 * work.trainRows);
  work.leftsBefore = allocateItems<i32>(chunksOf(work.trainRows) + 1);
  work.pickers = allocatePickers();
  work.root = allocateNodes(maxNodes);
  work.scratches = allocateItems<Scratch>(work.threads);
  for (let thread = 0; thread < work.threads; thread++)
    work.scratches[thread] = allocateScratch(cutSampleRows);
  sampling = allocateSampling();
  frontier = allocateFrontier();
  chunkLosses = allocateItems<f64>(chunksOf(work.rows));
}

/** Grows a tree on the first `slotCount` of `slotColumns`, and a seeded share of the rows. */
export function growTree(seed: u32, rowShare: f64, slotCount: i32): void {
  setSlots(slotCount);
  startTree(sampling, seed, rowShare);
  growFromRoot(frontier);
}

/** Adds the tree to the margins, and returns the validation loss. */
export function applyTree(): f64 {
  return updateMargins(chunkLosses);
}

function allocateScratch(cutSampleRows: i32): Scratch {
  const scratch = changetype<Scratch>(allocate(1, offsetof<Scratch>()));
  scratch.rows = allocateItems<i32>(CHUNK_ROWS);
  scratch.spareRows = allocateItems<i32>(CHUNK_ROWS);
  scratch.block = allocateBlock();
  scratch.histograms = allocate(work.maxDepth + 1, histogramBytes());
  scratch.hasPart = false;
  scratch.slots = allocateItems<i32>(work.columns);
  scratch.sortedBins = allocateItems<i32>(BINS);
  scratch.sortedMeans = allocateItems<f32>(BINS);
  scratch.sortedPairs = allocateItems<i64>(BINS + 3);
  scratch.sortSpace = allocateItems<u32>(2 * cutSampleRows + BINS + 1);
  return scratch;
}
