import { rowCount, type SparseMatrix } from '../linear/sparse.js';
import { invert } from './dense.js';
import { fitTail } from './ease-tail.js';
import type { Favourite, Interactions, Ranker } from './interactions.js';

export interface EaseParams {
  l2: number;
  /** Adds this multiple of an item's own weight to its penalty, which is what dropout does on average. */
  dropout: number;
  /** A user weighs 1 / items^this, so that those who write everywhere do not decide everything. */
  userDamping: number;
  /** An entry is 1 + this · ln count. */
  countWeight: number;
  /** The most popular items, which are solved together and exactly. Time grows as the cube of this. */
  headItems: number;
  /** The weights kept into and out of each other item. */
  neighbours: number;
}

export interface EaseModel {
  params: EaseParams;
  /** head × head: what a favourite (the row) adds to an item's score. */
  head: Float32Array;
  /** A row for each head item, and a column for each tail item. */
  headToTail: SparseMatrix;
  /** A row for each tail item, and a column for every item. */
  tailToAll: SparseMatrix;
  /** The diagonal of the inverse of the penalised Gram matrix. */
  precisions: Float32Array;
}

/**
 * EASE (Steck, 2019): ridge regression of each item on all the others. The closed form inverts an
 * items × items matrix, 80 GB at 100,000 items, so only the head is inverted and the tail is hung on it.
 */
export function fitEase(interactions: Interactions, params: EaseParams): EaseModel {
  const size = Math.min(params.headItems, interactions.columns);
  const weighted = weighEntries(interactions, params);
  const diagonal = new Float64Array(interactions.columns).fill(params.l2);
  weighted.indices.forEach((item, entry) => {
    diagonal[item] += (1 + params.dropout) * weighted.values[entry] ** 2;
  });

  const inverse = headGram(weighted, diagonal, size);
  invert(inverse, size);
  const head = new Float32Array(size * size);
  for (let from = 0; from < size; from++) {
    for (let to = 0; to < size; to++) {
      if (from !== to) head[from * size + to] = -inverse[from * size + to] / inverse[to * size + to];
    }
  }
  return { params, head, ...fitTail({ weighted, diagonal, inverse, size, neighbours: params.neighbours }) };
}

export function easeRanker({ params, head, headToTail, tailToAll, precisions }: EaseModel): Ranker {
  const size = rowCount(headToTail);

  function addWeights({ item, count }: Favourite, scores: Float64Array): void {
    const strength = entryOf(count, params);
    const inHead = item < size;
    if (inHead) for (let to = 0; to < size; to++) scores[to] += strength * head[item * size + to];
    const { rowStarts, indices, values } = inHead ? headToTail : tailToAll;
    const [row, firstItem] = inHead ? [item, size] : [item - size, 0];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      scores[firstItem + indices[entry]] += strength * values[entry];
    }
  }

  return {
    score(favourites: Favourite[], scores: Float64Array): void {
      scores.fill(0);
      for (const favourite of favourites) addWeights(favourite, scores);
    },
    explain(favourites: Favourite[], targets: number[]): number[][] {
      const scores = new Float64Array(precisions.length);
      const shares = targets.map((): number[] => []);
      for (const favourite of favourites) {
        for (const target of targets) scores[target] = 0;
        addWeights(favourite, scores);
        for (const [place, target] of targets.entries()) shares[place].push(scores[target]);
      }
      return shares;
    },
    /** The partial correlation. */
    resemble(item: number, scores: Float64Array): void {
      addWeights({ item, count: 1 }, scores.fill(0));
      for (let other = 0; other < scores.length; other++) {
        scores[other] *= Math.sqrt(precisions[other] / precisions[item]);
      }
    },
  };
}

function entryOf(count: number, { countWeight }: EaseParams): number {
  return 1 + countWeight * Math.log(count);
}

/** Scales each row by the root of its user's weight, which turns the weighted problem into a plain one. */
function weighEntries(interactions: Interactions, params: EaseParams): SparseMatrix {
  const { rowStarts } = interactions;
  const values = interactions.values.map((count) => entryOf(count, params));
  for (let user = 0; user < rowCount(interactions); user++) {
    const scale = (rowStarts[user + 1] - rowStarts[user]) ** (-params.userDamping / 2);
    for (let entry = rowStarts[user]; entry < rowStarts[user + 1]; entry++) values[entry] *= scale;
  }
  return { ...interactions, values };
}

/** The lower triangle. */
function headGram(weighted: SparseMatrix, diagonal: Float64Array, size: number): Float64Array {
  const { rowStarts, indices, values } = weighted;
  const gram = new Float64Array(size * size);
  for (let user = 0; user < rowCount(weighted); user++) {
    for (let entry = rowStarts[user]; entry < rowStarts[user + 1] && indices[entry] < size; entry++) {
      for (let earlier = rowStarts[user]; earlier < entry; earlier++) {
        gram[indices[entry] * size + indices[earlier]] += values[entry] * values[earlier];
      }
    }
  }
  for (let item = 0; item < size; item++) gram[item * size + item] = diagonal[item];
  return gram;
}
