// Adds rows' pairs to a histogram. This is most of training: rows × slots additions for each node.
import { allocate, CACHE_LINE_BYTES, Items } from './memory';
import { binsOf, pickerOf, SLOT_BYTES, SPARE_SLOTS } from './slots';
import { scratch } from './threads';
import { work } from './workspace';

/** Their bins stay in the second-level cache from one group of slots to the next. */
const BLOCK_ROWS: i32 = 1024;
const ENTRY_BYTES: usize = 16;
/** After each packed row, for the overrun of its last vector. */
const PADDING_BYTES: usize = 16;

/** A row of the block. */
@unmanaged
class Entry {
  pair: i64;
  /** Where its slots' bins lie side by side. */
  bins: usize;
  /** Never read. It keeps the compiler from dropping the loads that draw the bins into the cache. */
  touched: i32;
}

/** Room for the entries, and then for packed bins. */
export function allocateBlock(): usize {
  return allocate(BLOCK_ROWS, ENTRY_BYTES + usize(work.columns) + PADDING_BYTES);
}

/** The rows are a stretch of the sample. */
export function addRows(histogram: usize, begin: i32, end: i32): void {
  const entries = scratch().block;
  const slots = work.slotCount;
  for (let first = begin; first < end; first += BLOCK_ROWS) {
    const entriesEnd = entries + usize(min(BLOCK_ROWS, end - first)) * ENTRY_BYTES;
    fetchRows(work.sample.from(first), entries, entriesEnd);
    if (slots < work.columns) packSlots(entries, entriesEnd);
    let slot = 0;
    for (; slot + 8 <= slots + SPARE_SLOTS; slot += 8) addEightSlots(histogram, slot, entries, entriesEnd);
    for (; slot < slots; slot++) addOneSlot(histogram, slot, entries, entriesEnd);
  }
}

/** WebAssembly cannot prefetch, but in a loop this short the processor overlaps the cache misses of many rows. */
function fetchRows(rows: Items<i32>, entries: usize, end: usize): void {
  const columns = work.columns;
  const allBins = work.binsByRow;
  const pairs = work.pairs;
  const middle = min<usize>(CACHE_LINE_BYTES, columns - 1);
  for (let address = entries, index = 0; address < end; address += ENTRY_BYTES, index++) {
    const entry = changetype<Entry>(address);
    const row = rows[index];
    const bins = allBins.address(row * columns);
    entry.pair = pairs[row];
    entry.bins = bins;
    entry.touched = i32(load<u8>(bins)) + load<u8>(bins + middle) + load<u8>(bins + columns - 1);
  }
}

/** Copies the sampled columns of each row side by side, and points its entry at the copy. */
function packSlots(entries: usize, end: usize): void {
  const packed = entries + usize(BLOCK_ROWS) * ENTRY_BYTES;
  const stride = usize(work.slotCount) + PADDING_BYTES;
  for (let group = 0, first = packed; group * 16 < work.columns; first += pickerOf(group++).picked) {
    const shuffle = pickerOf(group).shuffle;
    for (let address = entries, to = first; address < end; address += ENTRY_BYTES, to += stride) {
      v128.store(to, i8x16.swizzle(v128.load(changetype<Entry>(address).bins + group * 16), shuffle));
    }
  }
  for (let address = entries, to = packed; address < end; address += ENTRY_BYTES, to += stride) {
    changetype<Entry>(address).bins = to;
  }
}

/** Eight slots fit the first-level cache together. Written out, because offsets must be constants. */
function addEightSlots(histogram: usize, firstSlot: i32, entries: usize, end: usize): void {
  const sums = binsOf(histogram, firstSlot).address(0);
  for (let address = entries; address < end; address += ENTRY_BYTES) {
    const pair = changetype<Entry>(address).pair;
    const bins = changetype<Entry>(address).bins + firstSlot;
    let to = sums + (usize(load<u8>(bins)) << 3);
    store<i64>(to, load<i64>(to) + pair);
    to = sums + (usize(load<u8>(bins, 1)) << 3);
    store<i64>(to, load<i64>(to, SLOT_BYTES) + pair, SLOT_BYTES);
    to = sums + (usize(load<u8>(bins, 2)) << 3);
    store<i64>(to, load<i64>(to, 2 * SLOT_BYTES) + pair, 2 * SLOT_BYTES);
    to = sums + (usize(load<u8>(bins, 3)) << 3);
    store<i64>(to, load<i64>(to, 3 * SLOT_BYTES) + pair, 3 * SLOT_BYTES);
    to = sums + (usize(load<u8>(bins, 4)) << 3);
    store<i64>(to, load<i64>(to, 4 * SLOT_BYTES) + pair, 4 * SLOT_BYTES);
    to = sums + (usize(load<u8>(bins, 5)) << 3);
    store<i64>(to, load<i64>(to, 5 * SLOT_BYTES) + pair, 5 * SLOT_BYTES);
    to = sums + (usize(load<u8>(bins, 6)) << 3);
    store<i64>(to, load<i64>(to, 6 * SLOT_BYTES) + pair, 6 * SLOT_BYTES);
    to = sums + (usize(load<u8>(bins, 7)) << 3);
    store<i64>(to, load<i64>(to, 7 * SLOT_BYTES) + pair, 7 * SLOT_BYTES);
  }
}

function addOneSlot(histogram: usize, slot: i32, entries: usize, end: usize): void {
  const sums = binsOf(histogram, slot);
  for (let address = entries; address < end; address += ENTRY_BYTES) {
    const entry = changetype<Entry>(address);
    sums[load<u8>(entry.bins + slot)] += entry.pair;
  }
}
