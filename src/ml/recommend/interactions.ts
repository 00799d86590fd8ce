import { rowCount, type SparseMatrix } from '../linear/sparse.js';

/**
 * A row for each user and a column for each item, holding how often the user chose it (1 or more).
 * Items are numbered from the most popular down, and each row lists them in that order.
 */
export type Interactions = SparseMatrix;

export interface Favourite {
  item: number;
  count: number;
}

/** A fitted model at work. Scores are written for every item, the favourites included. */
export interface Ranker {
  score(favourites: Favourite[], scores: Float64Array): void;
  /** For each target, what each favourite adds to its score. */
  explain(favourites: Favourite[], targets: number[]): number[][];
  /** How alike each item is to this one, from -1 to 1, whatever its popularity. */
  resemble(item: number, scores: Float64Array): void;
}

export function favouritesOf({ rowStarts, indices, values }: Interactions, user: number): Favourite[] {
  const favourites: Favourite[] = [];
  for (let entry = rowStarts[user]; entry < rowStarts[user + 1]; entry++) {
    favourites.push({ item: indices[entry], count: values[entry] });
  }
  return favourites;
}

export function transpose(matrix: SparseMatrix): SparseMatrix {
  const rowStarts = new Int32Array(matrix.columns + 1);
  for (const column of matrix.indices) rowStarts[column + 1]++;
  for (let column = 0; column < matrix.columns; column++) rowStarts[column + 1] += rowStarts[column];
  const next = rowStarts.slice();
  const indices = new Int32Array(matrix.indices.length);
  const values = new Float32Array(matrix.values.length);
  for (let row = 0; row < rowCount(matrix); row++) {
    for (let entry = matrix.rowStarts[row]; entry < matrix.rowStarts[row + 1]; entry++) {
      const place = next[matrix.indices[entry]]++;
      indices[place] = row;
      values[place] = matrix.values[entry];
    }
  }
  return { rowStarts, indices, values, columns: rowCount(matrix) };
}
