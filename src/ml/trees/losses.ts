import type { Dataset } from './dataset.js';

export type Loss = 'squared' | 'logistic';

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
export function bestConstant(data: Dataset, loss: Loss): number {
  if (loss === 'squared') return meanTarget(data);
  const stray = data.target.find((label) => label < 0 || label > 1);
  if (stray !== undefined) throw new RangeError(`The logistic loss needs targets from 0 to 1, not ${stray}`);
  const rate = Math.min(Math.max(meanTarget(data), MIN_BASE_RATE), 1 - MIN_BASE_RATE);
  return Math.log(rate / (1 - rate));
}
