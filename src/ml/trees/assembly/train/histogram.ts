// A histogram holds the sum of a node's pairs for each slot and bin.
import { addRows } from './add-rows';
import { Node } from './node';
import { binsOf } from './slots';
import { parallel, scratch } from './threads';
import { work } from './workspace';

const ROWS_PER_TASK: i32 = 2048;

export function fillHistogram(node: Node): void {
  clear(node.histogram);
  addRows(node.histogram, node.begin, node.end);
}

/** The same, by all threads: each sums the rows it takes into a part of its own. */
export function fillHistogramTogether(node: Node): void {
  parallel<Node>(addRowsToPart, (node.size + ROWS_PER_TASK - 1) / ROWS_PER_TASK, node);
  clear(node.histogram);
  for (let thread = 0; thread < work.threads; thread++) {
    const other = work.scratches[thread];
    if (other.hasPart) combine(node.histogram, other.histograms, false);
    other.hasPart = false;
  }
}

/** Takes one child's histogram from its parent's, which leaves the other child's. */
export function subtractHistogram(parent: usize, child: usize): void {
  combine(parent, child, true);
}

function addRowsToPart(task: i32, node: Node): void {
  const own = scratch();
  if (!own.hasPart) clear(own.histograms);
  own.hasPart = true;
  const begin = node.begin + task * ROWS_PER_TASK;
  addRows(own.histograms, begin, min(begin + ROWS_PER_TASK, node.end));
}

/** Clears whole vectors, so the split search may read up to three bins past the last. */
function clear(histogram: usize): void {
  for (let slot = 0; slot < work.slotCount; slot++) {
    const bins = binsOf(histogram, slot);
    const end = bins.address(work.binCounts[work.slotColumns[slot]] + 3);
    for (let address = bins.address(0); address < end; address += 32) {
      v128.store(address, i64x2.splat(0));
      v128.store(address, i64x2.splat(0), 16);
    }
  }
}

function combine(into: usize, other: usize, subtract: bool): void {
  for (let slot = 0; slot < work.slotCount; slot++) {
    const bins = binsOf(into, slot);
    const otherBins = binsOf(other, slot);
    const count = work.binCounts[work.slotColumns[slot]];
    for (let bin = 0; bin < count; bin += 2) {
      const mine = v128.load(bins.address(bin));
      const theirs = v128.load(otherBins.address(bin));
      v128.store(bins.address(bin), subtract ? i64x2.sub(mine, theirs) : i64x2.add(mine, theirs));
    }
  }
}
