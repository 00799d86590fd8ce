import { rowCount, SparseBuilder, type SparseMatrix } from '../linear/sparse.js';
import { addScaled } from './dense.js';
import { transpose } from './interactions.js';
import { topItems } from './ranking.js';

/** Tail items are regressed in blocks of this size, which bounds memory however many there are. */
const BLOCK_BYTES = 64 * 2 ** 20;

export interface SolvedHead {
  weighted: SparseMatrix;
  /** Of the penalised Gram matrix, for every item. */
  diagonal: Float64Array;
  /** Of the head's part of that matrix, which has `size` rows. */
  inverse: Float64Array;
  size: number;
  neighbours: number;
}

/**
 * Solves each tail item as if it alone were added to the head, by the block-inverse formula, and keeps
 * its strongest weights. Between two tail items the weight is their overlap that the head leaves unexplained.
 */
export function fitTail(head: SolvedHead): {
  headToTail: SparseMatrix;
  tailToAll: SparseMatrix;
  precisions: Float32Array;
} {
  const { weighted, diagonal, inverse, size, neighbours } = head;
  const items = weighted.columns;
  const byItem = transpose(weighted);
  const precisions = new Float32Array(items);
  for (let item = 0; item < size; item++) precisions[item] = inverse[item * size + item];
  const incoming = new SparseBuilder();
  const outgoing = new SparseBuilder();
  const blockItems = Math.floor(BLOCK_BYTES / (size * Float64Array.BYTES_PER_ELEMENT));
  const block = new Float64Array(Math.min(blockItems, items - size) * size);
  const overlaps = new Map<number, number>();

  for (let first = size; first < items; first += blockItems) {
    const end = Math.min(first + blockItems, items);
    regressOnHead(head, first, end, block.fill(0));
    for (let item = first; item < end; item++) {
      const weights = block.subarray((item - first) * size, (item - first + 1) * size);
      overlaps.clear();
      precisions[item] = 1 / (diagonal[item] - explainItem(weighted, byItem, item, weights, overlaps));
      for (const from of strongest(weights, neighbours)) incoming.add(from, weights[from]);
      incoming.endRow();

      overlaps.delete(item);
      const others = [...overlaps.keys()];
      const candidates = new Float64Array(size + others.length);
      for (let to = 0; to < size; to++) candidates[to] = (weights[to] * precisions[item]) / precisions[to];
      for (const [place, to] of others.entries())
        candidates[size + place] = (overlaps.get(to) ?? 0) / diagonal[to];
      for (const place of strongest(candidates, neighbours)) {
        outgoing.add(place < size ? place : others[place - size], candidates[place]);
      }
      outgoing.endRow();
    }
  }
  return { headToTail: transpose(incoming.build(size)), tailToAll: outgoing.build(items), precisions };
}

/** Writes each item's ridge weights on the head. Going by user shares one product among all their items. */
function regressOnHead(
  { weighted, inverse, size }: SolvedHead,
  first: number,
  end: number,
  block: Float64Array,
): void {
  const { rowStarts, indices, values } = weighted;
  const product = new Float64Array(size);
  for (let user = 0; user < rowCount(weighted); user++) {
    const [start, stop] = [rowStarts[user], rowStarts[user + 1]];
    let entry = start;
    while (entry < stop && indices[entry] < first) entry++;
    if (entry === stop || indices[entry] >= end) continue;
    product.fill(0);
    for (let headEntry = start; indices[headEntry] < size; headEntry++) {
      addScaled(product, 0, inverse, indices[headEntry] * size, size, values[headEntry]);
    }
    for (; entry < stop && indices[entry] < end; entry++) {
      addScaled(block, (indices[entry] - first) * size, product, 0, size, values[entry]);
    }
  }
}

/** Returns how much of the item's diagonal the head explains, and sums the rest by tail item into `overlaps`. */
function explainItem(
  { rowStarts, indices, values }: SparseMatrix,
  byItem: SparseMatrix,
  item: number,
  weights: Float64Array,
  overlaps: Map<number, number>,
): number {
  let explained = 0;
  for (let choice = byItem.rowStarts[item]; choice < byItem.rowStarts[item + 1]; choice++) {
    const user = byItem.indices[choice];
    let predicted = 0;
    let entry = rowStarts[user];
    for (; indices[entry] < weights.length; entry++) predicted += values[entry] * weights[indices[entry]];
    explained += byItem.values[choice] * predicted;
    const residual = byItem.values[choice] - predicted;
    for (; entry < rowStarts[user + 1]; entry++) {
      overlaps.set(indices[entry], (overlaps.get(indices[entry]) ?? 0) + residual * values[entry]);
    }
  }
  return explained;
}

function strongest(weights: Float64Array, count: number): number[] {
  return topItems(weights.map(Math.abs), count).filter((place) => weights[place] !== 0);
}
