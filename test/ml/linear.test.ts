import { describe, expect, it } from 'vitest';
import { fitLinear, predictLinear } from '../../src/ml/linear/fit-linear.js';
import { fitNaiveBayes } from '../../src/ml/linear/naive-bayes.js';
import { columnVariances, joinColumns, SparseBuilder } from '../../src/ml/linear/sparse.js';
import { Random } from '../../src/ml/random.js';

function toSparse(rows: number[][]) {
  const builder = new SparseBuilder(1);
  for (const row of rows) {
    for (const [column, value] of row.entries()) if (value !== 0) builder.add(column, value);
    builder.endRow();
  }
  return builder.build(rows[0].length);
}

const random = new Random(1);
const dense = Array.from({ length: 200 }, () =>
  Array.from({ length: 12 }, () => random.integer(4) * random.integer(2)),
);
const labels = dense.map((row) => Number(row[0] - row[1] + random.normal() > 0));
const matrix = toSparse(dense);

// Written apart from src/ml/linear/losses.ts, so that a wrong derivative there shows here.
const lossOf = {
  squared: (margin, label) => (margin - label) ** 2 / 2,
  logistic: (margin, label) => Math.log(1 + Math.exp(label ? -margin : margin)),
  'squared-hinge': (margin, label) => Math.max(0, 1 - (label ? margin : -margin)) ** 2,
};

describe('fitLinear', () => {
  it.each(['squared', 'logistic', 'squared-hinge'] as const)(
    'reaches the minimum of the %s objective',
    (loss) => {
      const { weights, intercept } = fitLinear(matrix, labels, { loss, l2: 3, tolerance: 1e-8 });
      const objective = ([bias, ...point]: number[]) =>
        dense.reduce(
          (sum, row, at) =>
            sum +
            lossOf[loss](
              row.reduce((margin, value, column) => margin + value * point[column], bias),
              labels[at],
            ),
          0,
        ) + point.reduce((sum, weight) => sum + (3 * weight ** 2) / 2, 0);
      const best = [intercept, ...weights];
      for (const [place, value] of best.entries()) {
        for (const nudge of [-1e-3, 1e-3])
          expect(objective(best.with(place, value + nudge))).toBeGreaterThan(objective(best));
      }
    },
  );

  it('learns nothing from rows outside its subset', () => {
    const rows = Uint32Array.from({ length: 100 }, (_, row) => row + 100);
    const options = { loss: 'logistic', l2: 1 } as const;
    expect(fitLinear(matrix, labels, { ...options, rows })).toEqual(
      fitLinear(toSparse(dense.slice(100)), labels.slice(100), options),
    );
  });

  it('treats variances as penalties like standardised columns', () => {
    const variances = columnVariances(matrix);
    const standardised = toSparse(
      dense.map((row) => row.map((value, column) => value / Math.sqrt(variances[column]))),
    );
    const options = { loss: 'logistic', l2: 50, tolerance: 1e-8 } as const;
    const expected = predictLinear(fitLinear(standardised, labels, options), standardised);
    const actual = predictLinear(
      fitLinear(matrix, labels, { ...options, columnPenalties: variances }),
      matrix,
    );
    expect([...actual]).toEqual([...expected].map((margin) => expect.closeTo(margin, 4)));
  });

  it('stays finite when every label is the same', () => {
    const margins = predictLinear(
      fitLinear(matrix, new Uint8Array(200), { loss: 'logistic', l2: 1 }),
      matrix,
    );
    expect(margins.every((margin) => Number.isFinite(margin) && margin < -4)).toBe(true);
  });
});

it('gives naive Bayes its smoothed log-count ratios', () => {
  const { weights, intercept } = fitNaiveBayes(
    toSparse([
      [3, 1],
      [0, 1],
      [0, 1],
    ]),
    [1, 0, 0],
    { smoothing: 1 },
  );
  expect([...weights]).toEqual([
    expect.closeTo(Math.log(4 / 6 / (1 / 4))),
    expect.closeTo(Math.log(2 / 6 / (3 / 4))),
  ]);
  expect(intercept).toBeCloseTo(Math.log(2 / 3));
});

it('joins matrices side by side', () => {
  const halves = [dense.map((row) => row.slice(0, 5)), dense.map((row) => row.slice(5))];
  expect(joinColumns(halves.map(toSparse))).toEqual(matrix);
});
