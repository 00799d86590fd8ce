import { type BySide, bySide } from './model.js';

/** Labelled texts, in an order that does not depend on how they were imported. */
export interface Examples {
  texts: string[];
  values: Int8Array;
}

export function selectExamples({ texts, values }: Examples, rows: Uint32Array): Examples {
  return { texts: Array.from(rows, (row) => texts[row]), values: Int8Array.from(rows, (row) => values[row]) };
}

/** Neutral and not-applicable texts belong to the rest on both sides. */
export function targetsOf({ values }: Examples): BySide<Uint8Array> {
  return bySide((side) =>
    Uint8Array.from(values, (value) => Number(value === (side === 'positive' ? 1 : -1))),
  );
}
