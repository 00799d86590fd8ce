import type { LinearModel } from './fit-linear.js';
import { rowCount, type SparseMatrix } from './sparse.js';

export interface NaiveBayesOptions {
  /** The count added to every column of each class. */
  smoothing: number;
  /** Counts each entry as 1, whatever its value. */
  presenceOnly?: boolean;
}

/** Multinomial naive Bayes on targets of 0 or 1. Its log-odds are linear, with the log-count ratios as weights. */
export function fitNaiveBayes(
  matrix: SparseMatrix,
  targets: ArrayLike<number>,
  { smoothing, presenceOnly = false }: NaiveBayesOptions,
): LinearModel {
  const { rowStarts, indices, values, columns } = matrix;
  const counts = [0, 1].map(() => new Float64Array(columns).fill(smoothing));
  const classRows = [1, 1];
  for (let row = 0; row < rowCount(matrix); row++) {
    const classCounts = counts[targets[row]];
    classRows[targets[row]]++;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      classCounts[indices[entry]] += presenceOnly ? 1 : values[entry];
    }
  }
  const totals = counts.map((classCounts) => classCounts.reduce((sum, count) => sum + count, 0));
  const weights = new Float32Array(columns);
  for (let column = 0; column < columns; column++) {
    weights[column] = Math.log((counts[1][column] * totals[0]) / (counts[0][column] * totals[1]));
  }
  return { weights, intercept: Math.log(classRows[1] / classRows[0]) };
}
