// A slot is one of the columns that the tree has sampled, and its place in a histogram.
import { allocate, CACHE_LINE_BYTES, Items } from './memory';
import { BINS, work } from './workspace';

/** The extra line keeps the slots' low bins, which are the busiest, from sharing cache sets. */
export const SLOT_BYTES: usize = usize(BINS) * 8 + CACHE_LINE_BYTES;
/** Slots are summed eight at a time, and the last eight may run this far past the end. */
export const SPARE_SLOTS: i32 = 3;
const PICKER_BYTES: usize = 32;

/** For each 16 columns: a shuffle that brings the sampled ones to the front, and how many they are. */
@unmanaged
class Picker {
  shuffle: v128;
  picked: usize;
}

export function histogramBytes(): usize {
  return usize(work.columns + SPARE_SLOTS) * SLOT_BYTES;
}

export function binsOf(histogram: usize, slot: i32): Items<i64> {
  return changetype<Items<i64>>(histogram + usize(slot) * SLOT_BYTES);
}

export function allocatePickers(): usize {
  return allocate(work.columns / 16 + 1, PICKER_BYTES);
}

export function pickerOf(group: i32): Picker {
  return changetype<Picker>(work.pickers + usize(group) * PICKER_BYTES);
}

/** Takes the first `count` of `slotColumns` as the tree's slots. */
export function setSlots(count: i32): void {
  work.slotCount = count;
  for (let group = 0; group * 16 < work.columns; group++) pickerOf(group).picked = 0;
  for (let slot = 0; slot < count; slot++) {
    const picker = pickerOf(work.slotColumns[slot] / 16);
    store<u8>(changetype<usize>(picker) + picker.picked++, work.slotColumns[slot] % 16);
  }
}
