// Rows arrive a block at a time, so that the float matrix is never held twice.
import { categoryBin } from '../category';
import { allocate, Items } from './memory';
import { parallel, scratch } from './threads';
import { BINS, work } from './workspace';

/** Few enough that their floats stay in cache from one column to the next. */
const ROWS_PER_TASK: i32 = 512;

@unmanaged
class Block {
  /** [rows × columns] */
  values: Items<f32>;
  rows: i32;
  firstRow: i32;
  maxBins: i32;
}

/** Chooses each column's cuts from a sample of rows. */
export function findCuts(values: Items<f32>, rows: i32, maxBins: i32): void {
  const block = describeBlock(values, rows, 0);
  block.maxBins = maxBins;
  parallel<Block>(cutColumn, work.columns, block);
}

export function binRows(values: Items<f32>, rows: i32, firstRow: i32): void {
  parallel<Block>(
    binSomeRows,
    (rows + ROWS_PER_TASK - 1) / ROWS_PER_TASK,
    describeBlock(values, rows, firstRow),
  );
}

/** Once all rows are binned: a category may be too rare to have been in the sample. */
export function countCategories(): void {
  for (let column = 0; column < work.columns; column++) {
    if (!work.isCategorical[column]) continue;
    const bins = work.binsByColumn.from(column * work.rows);
    let highest = 0;
    for (let row = 0; row < work.trainRows; row++) highest = max(highest, i32(bins[row]));
    work.binCounts[column] = highest + 1;
  }
}

function describeBlock(values: Items<f32>, rows: i32, firstRow: i32): Block {
  const block = changetype<Block>(allocate(1, offsetof<Block>()));
  block.values = values;
  block.rows = rows;
  block.firstRow = firstRow;
  return block;
}

/** Bins hold about equal numbers of rows. A value that fills a bin by itself gets its own. */
function cutColumn(column: i32, block: Block): void {
  if (work.isCategorical[column]) return;
  const sorted = changetype<Items<f32>>(scratch().sortSpace);
  let count = 0;
  for (let row = 0; row < block.rows; row++) {
    const value = block.values[row * work.columns + column];
    sorted[count] = value;
    count += i32(!isNaN<f32>(value));
  }
  sortFloats(scratch().sortSpace, count);
  let distinctLeft = 0;
  for (let start = 0; start < count; start = endOfRun(sorted, start, count)) distinctLeft++;

  const cuts = work.cuts.from(column * BINS);
  let cutCount = 0;
  let binStart = 0;
  for (let start = endOfRun(sorted, 0, count); start < count && cutCount + 1 < block.maxBins; ) {
    const end = endOfRun(sorted, start, count);
    const binsLeft = block.maxBins - cutCount;
    const fairShare = f64(count - binStart) / binsLeft;
    if (--distinctLeft < binsLeft || f64(start - binStart) + f64(end - start) / 2 > fairShare) {
      cuts[cutCount++] = between(sorted[start - 1], sorted[start]);
      binStart = start;
    }
    start = end;
  }
  work.binCounts[column] = cutCount + 2;
  for (; cutCount < BINS; cutCount++) cuts[cutCount] = Infinity;
}

function endOfRun(sorted: Items<f32>, start: i32, count: i32): i32 {
  let end = start + 1;
  while (end < count && sorted[end] === sorted[start]) end++;
  return end;
}

/** At or above `low`, and below `high`, even when they are neighbours or infinite. */
function between(low: f32, high: f32): f32 {
  const middle = f32((f64(low) + f64(high)) / 2);
  return middle < high ? middle : low;
}

/** A radix sort, a byte a pass, on bits flipped so that they order as the floats do. */
function sortFloats(bits: Items<u32>, count: i32): void {
  const starts = bits.from(2 * count);
  for (let index = 0; index < count; index++) bits[index] ^= u32(i32(bits[index]) >> 31) | 0x80000000;
  for (let pass = 0; pass < 4; pass++) {
    const from = bits.from((pass & 1) * count);
    const to = bits.from((~pass & 1) * count);
    const shift = u32(8 * pass);
    for (let digit = 0; digit <= 256; digit++) starts[digit] = 0;
    for (let index = 0; index < count; index++) starts[((from[index] >> shift) & 255) + 1] += 1;
    for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
    for (let index = 0; index < count; index++) {
      const digit = (from[index] >> shift) & 255;
      to[starts[digit]] = from[index];
      starts[digit] += 1;
    }
  }
  for (let index = 0; index < count; index++) bits[index] ^= u32(i32(~bits[index]) >> 31) | 0x80000000;
}

function binSomeRows(task: i32, block: Block): void {
  const columns = work.columns;
  const groupEnds = changetype<Items<f32>>(scratch().sortSpace);
  const begin = task * ROWS_PER_TASK;
  const count = min(ROWS_PER_TASK, block.rows - begin);
  for (let column = 0; column < columns; column++) {
    const values = block.values.from(begin * columns + column);
    const byColumn = work.binsByColumn.from(column * work.rows + block.firstRow + begin);
    const byRow = work.binsByRow.from((block.firstRow + begin) * columns + column);
    const cuts = work.cuts.from(column * BINS);
    const isCategorical = work.isCategorical[column];
    for (let group = 0; group < 16; group++) groupEnds[group] = cuts[16 * group + 15];
    for (let row = 0; row < count; row++) {
      const value = values[row * columns];
      const bin = u8(isCategorical ? categoryBin(value) : numberBin(value, cuts, groupEnds));
      byColumn[row] = bin;
      byRow[row * columns] = bin;
    }
  }
}

/** A search without branches: the last cut of each 16 points to a group, and that group to the bin. */
function numberBin(value: f32, cuts: Items<f32>, groupEnds: Items<f32>): i32 {
  const values = f32x4.splat(value);
  const skipped = 16 * inline.always(countBelow(groupEnds.address(0), values));
  return (1 + skipped + inline.always(countBelow(cuts.address(skipped), values))) & -i32(!isNaN<f32>(value));
}

/** Of the 16 floats at `address`. */
function countBelow(address: usize, values: v128): i32 {
  const low = i16x8.narrow_i32x4_s(
    f32x4.lt(v128.load(address), values),
    f32x4.lt(v128.load(address, 16), values),
  );
  const high = i16x8.narrow_i32x4_s(
    f32x4.lt(v128.load(address, 32), values),
    f32x4.lt(v128.load(address, 48), values),
  );
  return popcnt(i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
}
