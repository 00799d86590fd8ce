import type { BoostingParams } from '../../../ml/trees/boosting.js';

/** Below this, a validation slice is too small to say when to stop, and a few small trees are grown. */
const MIN_ROWS_TO_STOP_EARLY = 3000;
const ROWS_OF_A_LARGE_SET = 60_000;

/** `main` predicts with the fullest context. The `side` trees add less, and get less of the time. */
export type Role = 'main' | 'side';

/** Chosen on the newest of the training rows of three corpora, never on their test rows. */
export function boostingDefaults(
  role: Role,
  objective: 'squared' | 'logistic',
  rows: number,
): Partial<BoostingParams> {
  // For the logistic loss a row weighs p(1 - p).
  const leafScale = objective === 'logistic' ? 0.1 : 1;
  const shared = { maxBins: 64, l2: 20, columnSample: 0.4, earlyStoppingRounds: 30 };
  if (rows < MIN_ROWS_TO_STOP_EARLY) {
    const minLeafSize = Math.max(3, rows / 100) * leafScale;
    return {
      ...shared,
      numTrees: 100,
      learningRate: 0.05,
      maxDepth: 3,
      l2: 3,
      columnSample: 0.6,
      minLeafSize,
      earlyStoppingRounds: 0,
    };
  }
  const large = rows >= ROWS_OF_A_LARGE_SET;
  const minLeafSize = Math.min(100, rows / 300) * leafScale;
  if (role === 'side')
    return {
      ...shared,
      numTrees: 120,
      learningRate: large ? 0.12 : 0.08,
      maxDepth: large ? 5 : 4,
      minLeafSize,
    };
  return large
    ? { ...shared, numTrees: 400, learningRate: 0.06, maxDepth: 7, minLeafSize }
    : { ...shared, numTrees: 500, learningRate: 0.03, maxDepth: 5, minLeafSize, earlyStoppingRounds: 60 };
}
