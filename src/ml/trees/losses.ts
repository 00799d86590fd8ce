import { rowNumbers } from '../folds.js';
import type { Dataset } from './dataset.js';

export type Loss = 'squared' | 'logistic' | 'quantile';

/** Keeps the log-odds finite when every label is the same. */
const MIN_BASE_RATE = 1e-6;

export function meanTarget(...parts: Dataset[]): number {
  let sum = 0;
  let totalWeight = 0;
  for (const { target, weights } of parts) {
    for (let row = 0; row < target.length; row++) {
      const weight = weights ? weights[row] : 1;
      sum += weight * target[row];
      totalWeight += weight;
    }
  }
  return sum / totalWeight;
}

/** The one margin for all rows with the least loss. */
export function bestConstant(data: Dataset, loss: Loss, quantile: number): number {
  if (loss === 'squared') return meanTarget(data);
  if (loss === 'quantile') return targetQuantile(data, quantile);
  const stray = data.target.find((label) => label < 0 || label > 1);
  if (stray !== undefined) throw new RangeError(`The logistic loss needs targets from 0 to 1, not ${stray}`);
  const rate = Math.min(Math.max(meanTarget(data), MIN_BASE_RATE), 1 - MIN_BASE_RATE);
  return Math.log(rate / (1 - rate));
}

function targetQuantile({ rows, target, weights }: Dataset, quantile: number): number {
  if (!(quantile > 0 && quantile < 1))
    throw new RangeError(`A quantile lies between 0 and 1, unlike ${quantile}`);
  let wanted = quantile * (weights?.reduce((sum, weight) => sum + weight, 0) ?? rows);
  const order = rowNumbers(rows).sort((a, b) => target[a] - target[b]);
  for (const row of order) {
    wanted -= weights ? weights[row] : 1;
    if (wanted <= 0) return target[row];
  }
  return target[order[rows - 1]];
}
