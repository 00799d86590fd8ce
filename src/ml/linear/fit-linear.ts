import { rowNumbers } from '../folds.js';
import { LOSSES, type Loss } from './losses.js';
import { dot, newtonStep, type Quadratic } from './newton-step.js';
import { rowCount, type SparseMatrix } from './sparse.js';

export interface LinearModel {
  weights: Float32Array;
  intercept: number;
}

export interface LinearOptions {
  loss: keyof typeof LOSSES;
  /** Minimises the summed loss + `l2` / 2 × the squared weights: scikit-learn's `alpha`, or 1 / `C`. */
  l2: number;
  /** The rows to learn from, which also index the targets. Default: all. */
  rows?: Uint32Array;
  /** Multiplies `l2` for each column. Scaling a column by s is the same as a penalty of 1 / s². */
  columnPenalties?: ArrayLike<number>;
  /** Weights to start from. They must not have learned from rows that this fit is to be tested on. */
  start?: LinearModel;
  /** Stops when the gradient has shrunk by this factor. Default 0.01. */
  tolerance?: number;
  /** The most conjugate-gradient iterations in all; each is one pass over the rows. Default 200. */
  maxIterations?: number;
}

/** How exactly each Newton step is solved, while the quadratic is only an approximation. */
const STEP_TOLERANCE = 0.25;
/** Keeps the weight of a column that is constant, and so has no penalty, from drifting. */
const MIN_PENALTY = 1e-8;
const SUFFICIENT_DECREASE = 1e-4;
const MIN_STEP_LENGTH = 1e-6;

/** Ridge regression, L2 logistic regression or a linear SVM, by Newton's method. The intercept is not penalised. */
export function fitLinear(
  matrix: SparseMatrix,
  targets: ArrayLike<number>,
  options: LinearOptions,
): LinearModel {
  const { rows = rowNumbers(rowCount(matrix)), start, tolerance = 0.01 } = options;
  const loss: Loss = LOSSES[options.loss];
  const penalties = new Float64Array(matrix.columns + 1);
  for (let column = 0; column < matrix.columns; column++) {
    penalties[column] = Math.max(options.l2 * (options.columnPenalties?.[column] ?? 1), MIN_PENALTY);
  }
  const rowTargets = Float64Array.from(rows, (row) => targets[row]);
  const weights = new Float64Array(matrix.columns + 1);
  if (start) weights.set(start.weights);
  weights[matrix.columns] = start?.intercept ?? bestConstant(options.loss, rowTargets);
  const margins = start
    ? predictLinear(start, matrix, rows)
    : new Float64Array(rows.length).fill(weights[matrix.columns]);
  const fit: Fit = { matrix, rows, loss, targets: rowTargets, penalties, weights, margins };

  let goal: number | undefined;
  for (let budget = options.maxIterations ?? 200; budget > 0; ) {
    const quadratic = approximate(fit);
    const size = gradientSize(quadratic);
    goal ??= size * tolerance;
    if (size <= goal) break;
    if (options.loss === 'squared') {
      // The quadratic is the objective itself, so one whole step ends the fit.
      move(weights, newtonStep(quadratic, tolerance, budget).step, 1);
      break;
    }
    const { step, iterations } = newtonStep(quadratic, STEP_TOLERANCE, budget);
    budget -= iterations;
    if (!descend(fit, step, dot(step, quadratic.gradient))) break;
  }
  return { weights: new Float32Array(weights.subarray(0, -1)), intercept: weights[matrix.columns] };
}

/** The margin of each of `rows`: the prediction of a ridge model, or the log-odds of a logistic one. */
export function predictLinear(
  { weights, intercept }: { weights: Float32Array | Float64Array; intercept: number },
  matrix: SparseMatrix,
  rows: Uint32Array = rowNumbers(rowCount(matrix)),
): Float64Array {
  const { rowStarts, indices, values } = matrix;
  const margins = new Float64Array(rows.length);
  for (let position = 0; position < rows.length; position++) {
    const end = rowStarts[rows[position] + 1];
    let sum = intercept;
    for (let entry = rowStarts[rows[position]]; entry < end; entry++)
      sum += values[entry] * weights[indices[entry]];
    margins[position] = sum;
  }
  return margins;
}

/** A fit in progress. `targets` and `margins` follow `rows`; the last of `weights` is the intercept. */
interface Fit {
  matrix: SparseMatrix;
  rows: Uint32Array;
  loss: Loss;
  targets: Float64Array;
  penalties: Float64Array;
  weights: Float64Array;
  margins: Float64Array;
}

function bestConstant(loss: LinearOptions['loss'], targets: Float64Array): number {
  const sum = targets.reduce((total, target) => total + target, 0);
  if (loss === 'logistic') return Math.log((sum + 0.5) / (targets.length - sum + 0.5));
  const mean = sum / Math.max(targets.length, 1);
  return loss === 'squared' ? mean : 2 * mean - 1;
}

function approximate({ matrix, rows, loss, targets, penalties, weights, margins }: Fit): Quadratic {
  const { rowStarts, indices, values, columns } = matrix;
  const curvatures = new Float64Array(rows.length);
  const gradient = weights.map((weight, column) => weight * penalties[column]);
  const preconditioner = penalties.slice();
  preconditioner[columns] = MIN_PENALTY;
  for (let position = 0; position < rows.length; position++) {
    const slope = loss.slope(margins[position], targets[position]);
    const curvature = loss.curvature(margins[position], targets[position]);
    curvatures[position] = curvature;
    const end = rowStarts[rows[position] + 1];
    for (let entry = rowStarts[rows[position]]; entry < end; entry++) {
      const column = indices[entry];
      const value = values[entry];
      gradient[column] += slope * value;
      preconditioner[column] += curvature * value * value;
    }
    gradient[columns] += slope;
    preconditioner[columns] += curvature;
  }
  return { matrix, rows, curvatures, penalties, gradient, preconditioner };
}

/** Measured against the preconditioner, so that a column's scale does not decide when to stop. */
function gradientSize({ gradient, preconditioner }: Quadratic): number {
  let sum = 0;
  for (let column = 0; column < gradient.length; column++)
    sum += gradient[column] ** 2 / preconditioner[column];
  return Math.sqrt(sum);
}

/** Moves along `step`, halving it until the objective falls. Returns false if it never does. */
function descend(fit: Fit, step: Float64Array, slope: number): boolean {
  const { matrix, rows, loss, targets, penalties, weights, margins } = fit;
  const shifts = predictLinear({ weights: step, intercept: step[matrix.columns] }, matrix, rows);
  const objectiveAt = (length: number): number => {
    let sum = 0;
    for (let position = 0; position < rows.length; position++) {
      sum += loss.value(margins[position] + length * shifts[position], targets[position]);
    }
    for (let column = 0; column < matrix.columns; column++) {
      sum += (penalties[column] * (weights[column] + length * step[column]) ** 2) / 2;
    }
    return sum;
  };
  const current = objectiveAt(0);
  for (let length = 1; length > MIN_STEP_LENGTH; length /= 2) {
    if (!(objectiveAt(length) < current + SUFFICIENT_DECREASE * length * slope)) continue;
    move(weights, step, length);
    move(margins, shifts, length);
    return true;
  }
  return false;
}

function move(point: Float64Array, direction: Float64Array, length: number): void {
  for (let index = 0; index < point.length; index++) point[index] += length * direction[index];
}
