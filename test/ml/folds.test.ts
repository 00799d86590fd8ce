import { expect, test } from 'vitest';
import { randomSplit, rowNumbers, stratifiedFolds, timeFolds } from '../../src/ml/folds.js';

test('stratified folds test each row once, and spread each label evenly', () => {
  const labels = Array.from({ length: 103 }, (_, row) => Number(row < 10));
  const folds = stratifiedFolds(labels, 5, 1);
  expect(Uint32Array.from(folds.flatMap(({ test }) => [...test])).sort()).toEqual(rowNumbers(103));
  for (const fold of folds) {
    expect(Uint32Array.of(...fold.train, ...fold.test).sort()).toEqual(rowNumbers(103));
    expect(fold.test.filter((row) => labels[row])).toHaveLength(2);
  }
});

test('time folds learn only from the past', () => {
  expect(timeFolds(7, 2).map(({ train, test }) => [[...train], [...test]])).toEqual([
    [
      [0, 1],
      [2, 3, 4],
    ],
    [
      [0, 1, 2, 3, 4],
      [5, 6],
    ],
  ]);
  expect(() => timeFolds(2, 2)).toThrow('2 folds need 3 rows, not 2');
});

test('a random split follows its seed', () => {
  expect(randomSplit(100, 0.3, 1).test).toHaveLength(30);
  expect(randomSplit(100, 0.3, 1)).toEqual(randomSplit(100, 0.3, 1));
  expect(randomSplit(100, 0.3, 1)).not.toEqual(randomSplit(100, 0.3, 2));
});
