import type { SparseMatrix } from './sparse.js';

/**
 * The quadratic approximation of a penalised loss around the current weights. Vectors by column have one
 * more item than the matrix has columns: the last is the intercept's.
 */
export interface Quadratic {
  matrix: SparseMatrix;
  rows: Uint32Array;
  /** The loss's second derivative for each of `rows`. */
  curvatures: Float64Array;
  penalties: Float64Array;
  gradient: Float64Array;
  /** A positive stand-in for the Hessian's diagonal. */
  preconditioner: Float64Array;
}

/**
 * Finds the step to the quadratic's minimum by preconditioned conjugate gradients, until the residual has
 * shrunk by `tolerance`. Each iteration costs one pass over the rows' entries.
 */
export function newtonStep(
  quadratic: Quadratic,
  tolerance: number,
  maxIterations: number,
): { step: Float64Array; iterations: number } {
  const { gradient, preconditioner } = quadratic;
  const size = gradient.length;
  const step = new Float64Array(size);
  const residual = gradient.map((slope) => -slope);
  const direction = residual.map((value, column) => value / preconditioner[column]);
  const product = new Float64Array(size);
  let residualSize = dot(residual, direction);
  const goal = residualSize * tolerance ** 2;
  let iterations = 0;
  while (iterations < maxIterations && residualSize > goal) {
    iterations++;
    multiplyByHessian(quadratic, direction, product);
    const curvature = dot(direction, product);
    if (!(curvature > 0)) break;
    const distance = residualSize / curvature;
    let nextSize = 0;
    for (let column = 0; column < size; column++) {
      step[column] += distance * direction[column];
      residual[column] -= distance * product[column];
      nextSize += (residual[column] * residual[column]) / preconditioner[column];
    }
    const momentum = nextSize / residualSize;
    for (let column = 0; column < size; column++) {
      direction[column] = residual[column] / preconditioner[column] + momentum * direction[column];
    }
    residualSize = nextSize;
  }
  return { step, iterations };
}

export function dot(left: Float64Array, right: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < left.length; index++) sum += left[index] * right[index];
  return sum;
}

/** Gathers and scatters each row in turn, while its entries are still in the cache. */
function multiplyByHessian(quadratic: Quadratic, vector: Float64Array, product: Float64Array): void {
  const { rows, curvatures, penalties } = quadratic;
  const { rowStarts, indices, values, columns } = quadratic.matrix;
  for (let column = 0; column <= columns; column++) product[column] = penalties[column] * vector[column];
  for (let position = 0; position < rows.length; position++) {
    if (curvatures[position] === 0) continue;
    const start = rowStarts[rows[position]];
    const end = rowStarts[rows[position] + 1];
    let sum = vector[columns];
    for (let entry = start; entry < end; entry++) sum += values[entry] * vector[indices[entry]];
    sum *= curvatures[position];
    for (let entry = start; entry < end; entry++) product[indices[entry]] += values[entry] * sum;
    product[columns] += sum;
  }
}
