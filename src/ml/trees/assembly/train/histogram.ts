// A histogram holds the sum of a node's pairs for each slot (a sampled column) and bin. Filling them
// is most of training: rows × slots additions for each node.
import { allocate, CACHE_LINE_BYTES, Items } from './memory';
import { Node } from './node';
import { parallel, scratch } from './threads';
import { BINS, work } from './workspace';

/** The extra line keeps the slots' low bins, which are the busiest, from sharing cache sets. */
const SLOT_BYTES: usize = usize(BINS) * 8 + CACHE_LINE_BYTES;
export const BLOCK_ROWS: i32 = 1024;
const ROWS_PER_TASK: i32 = 2 * BLOCK_ROWS;

/** For each 16 columns: a shuffle that brings the sampled ones to the front, and how many they are. */
@unmanaged
class Picker {
  shuffle: v128;
  picked: usize;
}
const PICKER_BYTES: usize = 32;

export function histogramBytes(): usize {
  return usize(work.columns) * SLOT_BYTES;
}

export function binsOf(histogram: usize, slot: i32): Items<i64> {
  return changetype<Items<i64>>(histogram + usize(slot) * SLOT_BYTES);
}

export function allocatePickers(): usize {
  return allocate(work.columns / 16 + 1, PICKER_BYTES);
}

/** Must follow each change to the tree's columns. */
export function preparePickers(): void {
  for (let group = 0; group * 16 < work.columns; group++) pickerOf(group).picked = 0;
  for (let slot = 0; slot < work.slotCount; slot++) {
    const picker = pickerOf(work.slotColumns[slot] / 16);
    store<u8>(changetype<usize>(picker) + picker.picked++, work.slotColumns[slot] % 16);
  }
}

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

function addRows(histogram: usize, begin: i32, end: i32): void {
  const bins = scratch().blockBins;
  const pairs = scratch().blockPairs;
  const slots = work.slotCount;
  for (let first = begin; first < end; first += BLOCK_ROWS) {
    const count = min(BLOCK_ROWS, end - first);
    gather(work.sample.from(first), count, bins, pairs);
    let slot = 0;
    for (; slot + 8 <= slots; slot += 8)
      addEightSlots(binsOf(histogram, slot).address(0), bins + slot, pairs, count);
    for (; slot < slots; slot++) addOneSlot(binsOf(histogram, slot), bins + slot, pairs, count);
  }
}

/**
 * Copies the rows' sampled columns side by side. WebAssembly cannot prefetch, but in a loop this
 * short the processor overlaps the cache misses of many rows.
 */
function gather(rows: Items<i32>, count: i32, bins: usize, pairs: Items<i64>): void {
  const columns = work.columns;
  const allBins = work.binsByRow;
  const allPairs = work.pairs;
  const pickers = work.pickers;
  let to = bins;
  for (let index = 0; index < count; index++) {
    const row = rows[index];
    pairs[index] = allPairs[row];
    const end = allBins.address((row + 1) * columns);
    for (let from = end - columns, address = pickers; from < end; from += 16, address += PICKER_BYTES) {
      const picker = changetype<Picker>(address);
      v128.store(to, i8x16.swizzle(v128.load(from), picker.shuffle));
      to += picker.picked;
    }
  }
}

/** Eight slots' bins fit the first-level cache together. */
function addEightSlots(histogram: usize, firstBins: usize, pairs: Items<i64>, count: i32): void {
  const stride = usize(work.slotCount);
  const end = pairs.address(count);
  for (let from = pairs.address(0), bins = firstBins; from < end; from += 8, bins += stride) {
    const pair = load<i64>(from);
    let to = histogram + (usize(load<u8>(bins)) << 3);
    store<i64>(to, load<i64>(to) + pair);
    to = histogram + (usize(load<u8>(bins, 1)) << 3);
    store<i64>(to, load<i64>(to, SLOT_BYTES) + pair, SLOT_BYTES);
    to = histogram + (usize(load<u8>(bins, 2)) << 3);
    store<i64>(to, load<i64>(to, 2 * SLOT_BYTES) + pair, 2 * SLOT_BYTES);
    to = histogram + (usize(load<u8>(bins, 3)) << 3);
    store<i64>(to, load<i64>(to, 3 * SLOT_BYTES) + pair, 3 * SLOT_BYTES);
    to = histogram + (usize(load<u8>(bins, 4)) << 3);
    store<i64>(to, load<i64>(to, 4 * SLOT_BYTES) + pair, 4 * SLOT_BYTES);
    to = histogram + (usize(load<u8>(bins, 5)) << 3);
    store<i64>(to, load<i64>(to, 5 * SLOT_BYTES) + pair, 5 * SLOT_BYTES);
    to = histogram + (usize(load<u8>(bins, 6)) << 3);
    store<i64>(to, load<i64>(to, 6 * SLOT_BYTES) + pair, 6 * SLOT_BYTES);
    to = histogram + (usize(load<u8>(bins, 7)) << 3);
    store<i64>(to, load<i64>(to, 7 * SLOT_BYTES) + pair, 7 * SLOT_BYTES);
  }
}

function addOneSlot(sums: Items<i64>, firstBins: usize, pairs: Items<i64>, count: i32): void {
  const stride = usize(work.slotCount);
  for (let index = 0, bins = firstBins; index < count; index++, bins += stride) {
    sums[load<u8>(bins)] += pairs[index];
  }
}

function pickerOf(group: i32): Picker {
  return changetype<Picker>(work.pickers + usize(group) * PICKER_BYTES);
}
