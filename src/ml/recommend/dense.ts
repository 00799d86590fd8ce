/** Square matrices here are row-major, symmetric and positive definite. Only the lower triangle is read. */

/** Overwrites the lower triangle with L, where L Lᵀ is the matrix. size³/6 multiplications. */
export function factorise(matrix: Float64Array, size: number): void {
  for (let row = 0; row < size; row++) {
    const start = row * size;
    for (let column = 0; column < row; column++) {
      const known = dot(matrix, start, matrix, column * size, column);
      matrix[start + column] = (matrix[start + column] - known) / matrix[column * size + column];
    }
    const pivot = matrix[start + row] - dot(matrix, start, matrix, start, row);
    if (!(pivot > 0)) throw new RangeError('The matrix is not positive definite');
    matrix[start + row] = Math.sqrt(pivot);
  }
}

/** Overwrites `vector` with x, where L Lᵀ x is `vector`. */
export function solve(factor: Float64Array, size: number, vector: Float64Array): void {
  for (let row = 0; row < size; row++) {
    vector[row] = (vector[row] - dot(factor, row * size, vector, 0, row)) / factor[row * size + row];
  }
  for (let row = size - 1; row >= 0; row--) {
    vector[row] /= factor[row * size + row];
    addScaled(vector, 0, factor, row * size, row, -vector[row]);
  }
}

/** Overwrites the whole matrix with its inverse. size³/2 multiplications, all along rows. */
export function invert(matrix: Float64Array, size: number): void {
  factorise(matrix, size);
  // Row r holds column r of L's inverse, which is zero before the diagonal.
  const columns = new Float64Array(size * size);
  for (let column = 0; column < size; column++) {
    const start = column * size;
    for (let row = column; row < size; row++) {
      const known = dot(matrix, row * size + column, columns, start + column, row - column);
      columns[start + row] = (Number(row === column) - known) / matrix[row * size + row];
    }
  }
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      const value = dot(columns, row * size + row, columns, column * size + row, size - row);
      matrix[row * size + column] = value;
      matrix[column * size + row] = value;
    }
  }
}

/** Four running sums, so that an addition need not wait for the one before. */
export function dot(
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
  length: number,
): number {
  let first = 0;
  let second = 0;
  let third = 0;
  let fourth = 0;
  let i = aStart;
  let j = bStart;
  const end = aStart + length;
  for (; i + 3 < end; i += 4, j += 4) {
    first += a[i] * b[j];
    second += a[i + 1] * b[j + 1];
    third += a[i + 2] * b[j + 2];
    fourth += a[i + 3] * b[j + 3];
  }
  for (; i < end; i++, j++) first += a[i] * b[j];
  return first + second + third + fourth;
}

export function addScaled(
  target: Float64Array,
  targetStart: number,
  source: Float64Array,
  sourceStart: number,
  length: number,
  scale: number,
): void {
  let i = targetStart;
  let j = sourceStart;
  const end = targetStart + length;
  for (; i + 3 < end; i += 4, j += 4) {
    target[i] += scale * source[j];
    target[i + 1] += scale * source[j + 1];
    target[i + 2] += scale * source[j + 2];
    target[i + 3] += scale * source[j + 3];
  }
  for (; i < end; i++, j++) target[i] += scale * source[j];
}
