import { Random } from './random.js';

/** Row numbers, each list ascending. */
export interface Fold {
  train: Uint32Array;
  test: Uint32Array;
}

/** Every row is tested once, and the folds' sizes differ by at most one. */
export function kFolds(rows: number, count: number, seed: number): Fold[] {
  return stratifiedFolds(new Uint8Array(rows), count, seed);
}

/** Like `kFolds`, with each distinct label spread evenly over the folds. */
export function stratifiedFolds(labels: ArrayLike<number>, count: number, seed: number): Fold[] {
  requireFolds(labels.length, count, count);
  const order = shuffledRows(labels.length, seed).sort((a, b) => labels[a] - labels[b]);
  const foldOf = new Uint32Array(labels.length);
  order.forEach((row, place) => {
    foldOf[row] = place % count;
  });
  return Array.from({ length: count }, (_, fold) => splitBy(labels.length, (row) => foldOf[row] === fold));
}

/**
 * For rows in time order. They are cut into `count` + 1 stretches, and each fold tests on one stretch
 * after training on all before it.
 */
export function timeFolds(rows: number, count: number): Fold[] {
  requireFolds(rows, count, count + 1);
  const all = rowNumbers(rows);
  const edge = (stretch: number): number => Math.round((rows * stretch) / (count + 1));
  return Array.from({ length: count }, (_, fold) => ({
    train: all.subarray(0, edge(fold + 1)),
    test: all.subarray(edge(fold + 1), edge(fold + 2)),
  }));
}

export function randomSplit(rows: number, testShare: number, seed: number): Fold {
  const places = shuffledRows(rows, seed);
  const tested = Math.round(rows * testShare);
  return splitBy(rows, (row) => places[row] < tested);
}

/** 0, 1, … `rows` - 1. */
export function rowNumbers(rows: number): Uint32Array {
  return new Uint32Array(rows).map((_, row) => row);
}

function shuffledRows(rows: number, seed: number): Uint32Array {
  return new Random(seed).shuffle(rowNumbers(rows));
}

function splitBy(rows: number, isTested: (row: number) => boolean): Fold {
  const all = rowNumbers(rows);
  return { train: all.filter((row) => !isTested(row)), test: all.filter(isTested) };
}

function requireFolds(rows: number, count: number, rowsNeeded: number): void {
  if (!Number.isInteger(count) || count < 2) throw new RangeError(`Need 2 or more folds, not ${count}`);
  if (rows < rowsNeeded) throw new RangeError(`${count} folds need ${rowsNeeded} rows, not ${rows}`);
}
