import { type CsvCell, csvTable } from '../../text/csv.js';
import type { Aggregate } from './aggregates.js';

const FIGURES: Record<string, (row: Aggregate) => CsvCell> = {
  comments: (row) => row.comments,
  positive: (row) => row.positive,
  negative: (row) => row.negative,
  positivePercent: (row) => row.positivePercent,
  positiveLow: (row) => row.positiveInterval.low,
  positiveHigh: (row) => row.positiveInterval.high,
  negativePercent: (row) => row.negativePercent,
  negativeLow: (row) => row.negativeInterval.low,
  negativeHigh: (row) => row.negativeInterval.high,
  netPercent: (row) => row.netPercent,
  netLow: (row) => row.netInterval.low,
  netHigh: (row) => row.netInterval.high,
  model: (row) => row.model.name,
  modelVersion: (row) => row.model.version,
};

/** The columns that say what each row is about, then the figures that every aggregate has. */
export function aggregatesToCsv<Key extends string>(
  keys: readonly Key[],
  rows: readonly (Aggregate & Record<Key, CsvCell>)[],
): string {
  const figures = Object.values(FIGURES);
  return csvTable(
    [...keys, ...Object.keys(FIGURES)],
    rows.map((row) => [...keys.map((key) => row[key]), ...figures.map((figure) => figure(row))]),
  );
}
