export const NOT_APPLICABLE = -99;
/** Positive, neutral, negative, or not about the target at all. */
export type LabelValue = 1 | 0 | -1 | typeof NOT_APPLICABLE;

/** The target of labels that name none: the text's overall tone. */
export const DEFAULT_TARGET = 'general';

const SPELLINGS: [LabelValue, string[]][] = [
  [1, ['positive', 'pos', '+', 'favor', 'favour', 'favorable', 'favourable', 'pro', 'support']],
  [0, ['neutral', 'neu', 'neut', 'neither', 'mixed']],
  [-1, ['negative', 'neg', 'against', 'unfavorable', 'unfavourable', 'anti', 'oppose']],
  [NOT_APPLICABLE, ['not applicable', 'n/a', 'na', 'irrelevant', 'unrelated']],
];
const VALUES_BY_WORD = new Map(SPELLINGS.flatMap(([value, words]) => words.map((word) => [word, value])));
const WHOLE_NUMBER = /^[+-]?\d+(?:[.,]0+)?$/;
const UNNAMED_COLUMNS = new Set(['', 's', 'sentiment', 'polarity', 'stance', 'class', 'value']);

/** Reads a label as people and spreadsheets write it, or gives undefined if the cell holds none. */
export function parseLabelValue(cell: unknown): LabelValue | undefined {
  if (typeof cell !== 'string' && typeof cell !== 'number') return undefined;
  const text = String(cell).trim().toLowerCase().replace('\u2212', '-').replaceAll('_', ' ');
  if (!WHOLE_NUMBER.test(text)) return VALUES_BY_WORD.get(text);
  const number = Number.parseInt(text, 10);
  return SPELLINGS.find(([value]) => value === number)?.[0];
}

/** Targets are matched in any letter case and spacing. */
export function normaliseTarget(name: string): string {
  return name.trim().toLowerCase().replace(/\s+/g, ' ') || DEFAULT_TARGET;
}

/** The target of a column of labels: `labeldjt`, `Label DJT` and `djt_label` all give `djt`. */
export function targetFromColumn(header: string): string {
  const name = header
    .trim()
    .toLowerCase()
    .replace(/^label[\s_.:-]*|[\s_.:-]label$/, '');
  return UNNAMED_COLUMNS.has(name) ? DEFAULT_TARGET : normaliseTarget(name);
}
