import { fitLinear, type LinearModel } from '../../ml/linear/fit-linear.js';
import { SparseBuilder, type SparseMatrix } from '../../ml/linear/sparse.js';
import { SIDES, type Side } from './model.js';
import type { Settings } from './settings.js';

/** The learners' margins are much alike, and without a penalty their weights would chase noise. */
const COMBINER_L2 = 5;
const COMBINER_TOLERANCE = 1e-4;

/** A row for each example: every learner's out-of-fold margin, then the lexicon scores if they are used. */
export function combinerInputs(margins: Float64Array[], lexicon: number[][] | undefined): SparseMatrix {
  const columns = margins.length + (lexicon?.[0].length ?? 0);
  const builder = new SparseBuilder(columns * margins[0].length);
  for (let row = 0; row < margins[0].length; row++) {
    const values = [...margins.map((learner) => learner[row]), ...(lexicon?.[row] ?? [])];
    for (const [column, value] of values.entries()) builder.add(column, value);
    builder.endRow();
  }
  return builder.build(columns);
}

/**
 * Logistic regression on out-of-fold margins, which blends the learners and calibrates them in one step
 * (Platt scaling with several inputs). Each side also hears the other side's learners.
 */
export function fitCombiner(
  inputs: SparseMatrix,
  targets: Uint8Array,
  side: Side,
  settings: Settings,
  rows?: Uint32Array,
): LinearModel {
  if (settings.preset === 'classic' && settings.algorithm === 'logistic-regression' && !settings.lexicon) {
    // The textbook's thresholds are meant for its regression's own probabilities.
    return { weights: Float32Array.from(SIDES, (own) => Number(own === side)), intercept: 0 };
  }
  return fitLinear(inputs, targets, {
    loss: 'logistic',
    l2: COMBINER_L2,
    rows,
    tolerance: COMBINER_TOLERANCE,
  });
}
