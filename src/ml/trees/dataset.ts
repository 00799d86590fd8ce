/** A categorical column holds codes from 0 to one less than this. Any other value counts as missing. */
export const MAX_CATEGORIES = 255;

export interface Matrix {
  rows: number;
  columns: number;
  /** Row by row. NaN is a missing value. */
  values: Float32Array;
}

export interface Dataset extends Matrix {
  /** The numbers of the columns that hold category codes. */
  categorical: number[];
  target: Float32Array;
  /** Default: 1 for each row. */
  weights?: Float32Array;
}

/** A run of neighbouring rows shares its memory with `data`. */
export function selectRows(data: Dataset, rows: Uint32Array): Dataset {
  const isRun = rows.every((row, place) => row === rows[0] + place);
  const select = (values: Float32Array, width: number): Float32Array => {
    if (isRun && rows.length > 0) return values.subarray(rows[0] * width, (rows[0] + rows.length) * width);
    const selected = new Float32Array(rows.length * width);
    copyRows(values, width, rows, selected);
    return selected;
  };
  return {
    rows: rows.length,
    columns: data.columns,
    categorical: data.categorical,
    values: select(data.values, data.columns),
    target: select(data.target, 1),
    weights: data.weights && select(data.weights, 1),
  };
}

export function copyRows(from: Float32Array, width: number, rows: Uint32Array, to: Float32Array): void {
  for (let place = 0; place < rows.length; place++) {
    const start = rows[place] * width;
    for (let column = 0; column < width; column++) to[place * width + column] = from[start + column];
  }
}

export function checkMatrix({ rows, columns, values }: Matrix, expectedColumns: number): void {
  if (columns !== expectedColumns)
    throw new RangeError(`Expected ${expectedColumns} columns, not ${columns}`);
  if (values.length !== rows * columns) {
    throw new RangeError(`${rows} rows of ${columns} columns cannot hold ${values.length} values`);
  }
}

/** The kernels trust their input, so everything that they assume is checked here. */
export function checkDataset(data: Dataset, expectedColumns = data.columns): void {
  const { rows, columns, target, weights, categorical } = data;
  checkMatrix(data, expectedColumns);
  if (rows < 1 || columns < 1) throw new RangeError(`Cannot learn from ${rows} rows of ${columns} columns`);
  if (target.length !== rows || (weights && weights.length !== rows)) {
    throw new RangeError(`Each of the ${rows} rows needs one target and, if any has, one weight`);
  }
  const badTarget = target.findIndex((value) => !Number.isFinite(value));
  if (badTarget >= 0) throw new RangeError(`The target of row ${badTarget} is ${target[badTarget]}`);
  const badWeight = weights?.findIndex((weight) => !(weight >= 0 && weight < Infinity)) ?? -1;
  if (badWeight >= 0) throw new RangeError(`The weight of row ${badWeight} is ${weights?.[badWeight]}`);
  if (weights?.every((weight) => weight === 0)) throw new RangeError('Every row has a weight of 0');
  const badColumn = categorical.find(
    (column) => !(Number.isInteger(column) && column >= 0 && column < columns),
  );
  if (badColumn !== undefined) throw new RangeError(`There is no column ${badColumn} to be categorical`);
}
