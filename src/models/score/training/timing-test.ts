import { TIME_OF_WEEK } from '../../../features/topics/occasion.js';
import { mean } from '../../../ml/metrics.js';
import type { Predictor } from '../../../ml/trees/predictor.js';
import type { Features } from './build-matrix.js';

const MIN_STANDARD_ERRORS = 2;

/** Whether, on the test rows, what the trees put down to the time of the week goes with what else they cannot explain. */
export function timingMatters(
  trees: Predictor,
  { names, rows, columns, values }: Features,
  targets: ArrayLike<number>,
): boolean {
  const timeColumns = Object.keys(TIME_OF_WEEK.columns).map((name) => names.indexOf(name));
  const contributions = new Float64Array(columns);
  const effects = new Float64Array(rows);
  const remainders = new Float64Array(rows);
  for (let row = 0; row < rows; row++) {
    const predicted = trees.explain(
      values.subarray(row * columns, (row + 1) * columns),
      contributions.fill(0),
    );
    effects[row] = timeColumns.reduce((sum, column) => sum + contributions[column], 0);
    remainders[row] = targets[row] - (predicted - effects[row]);
  }
  const [meanEffect, meanRemainder] = [mean(effects), mean(remainders)];
  const products = effects.map((effect, row) => (effect - meanEffect) * (remainders[row] - meanRemainder));
  return (
    mean(products) > MIN_STANDARD_ERRORS * Math.sqrt(mean(products.map((product) => product ** 2)) / rows)
  );
}
