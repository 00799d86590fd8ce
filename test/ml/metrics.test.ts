import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  auc,
  classification,
  logLoss,
  mae,
  pinball,
  ranks,
  rmse,
  rocCurve,
  spearman,
} from '../../src/ml/metrics.js';

test('matches figures worked out by hand', () => {
  expect(rmse([1, 2], [4, 6])).toBeCloseTo(Math.sqrt(12.5));
  expect(mae([1, 2], [4, -2])).toBe(3.5);
  expect(pinball([10, 0], [0, 5], 0.9)).toBeCloseTo((9 + 0.5) / 2);
  expect(logLoss([1, 0], [0.5, 0.75])).toBeCloseTo(Math.log(8) / 2);
  expect([...ranks([5, 1, 5, 9])]).toEqual([2.5, 1, 2.5, 4]);
  expect(spearman([1, 2, 3, 4], [1, 5, 5, 9])).toBeCloseTo(4.5 / Math.sqrt(5 * 4.5));
  expect(classification([1, 1, 1, 0, -1], [0.9, 0.5, 0.1, 0.6, 0.7])).toEqual({
    accuracy: 0.4,
    precision: 0.5,
    recall: expect.closeTo(2 / 3),
    f1: expect.closeTo(4 / 7),
  });
});

test('AUC is the share of pairs in order, and the area under the ROC curve', () => {
  const rows = fc.array(fc.tuple(fc.integer({ min: 0, max: 1 }), fc.integer({ min: 0, max: 5 })));
  const agrees = (some) => {
    const all = [[0, 2], [1, 3], ...some];
    const [labels, scores] = [all.map(([label]) => label), all.map(([, score]) => score)];
    const [negatives, positives] = [0, 1].map((wanted) => scores.filter((_, row) => labels[row] === wanted));
    const wins = positives.flatMap((high) => negatives.map((low) => (Math.sign(high - low) + 1) / 2));
    expect(auc(labels, scores)).toBeCloseTo(wins.reduce((sum, win) => sum + win) / wins.length, 9);
    const curve = rocCurve(labels, scores);
    const strips = curve
      .slice(1)
      .map(
        (to, at) =>
          (to.falsePositiveRate - curve[at].falsePositiveRate) *
          (to.truePositiveRate + curve[at].truePositiveRate),
      );
    expect(strips.reduce((sum, strip) => sum + strip) / 2).toBeCloseTo(auc(labels, scores), 9);
    expect(rocCurve(labels, scores, 3).length).toBeLessThanOrEqual(3);
    expect(rocCurve(labels, scores, 3).at(-1)).toEqual(curve.at(-1));
  };
  fc.assert(fc.property(rows, agrees), { seed: 1 });
});

test('what is undefined is NaN, and lists of unequal length are refused', () => {
  expect([auc([1, 1, 1], [1, 2, 4]), auc([0], [1]), spearman([1, 2, 3], [7, 7, 7]), rmse([], [])]).toEqual(
    Array(4).fill(Number.NaN),
  );
  expect(() => rmse([1], [1, 2])).toThrow('Cannot compare 1 values with 2');
});
