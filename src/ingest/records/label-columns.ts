import type { ImportOptions } from '../../queue/types/corpus.js';
import { normaliseTarget, parseLabelValue, targetFromColumn } from '../../text/labels.js';
import { quote, UnusableFileError } from '../faults.js';
import type { Fields } from '../formats/source-row.js';
import { isKnownName, mapFieldNames, squash } from './field-names.js';
import { parseNumber } from './values.js';

/** Where a table's labels are. */
export interface LabelLayout {
  targetsByColumn: Map<string, string>;
  /** In a table of one label a row, the column that names each one's target. */
  targetColumn?: string;
}

const LABEL_NAME = /^label(?!l?e[dr](?:by|at|id)?$)|labels?$|^(?:sentiment|polarity|stance)$/;
/** Columns of Reddit's, or of a data frame's, whose zeros and ones are no labels. */
const NEVER_LABELS =
  /^(?:|unnamed\d+|index|gild.*|golds|controversiality|stickied|archived|locked|over18|spoiler|depth|is.+)$/;
/** Fields that only a table of whole comments or posts has. */
const WRITING_FIELDS = new Set(['link_id', 'parent_id', 'created_utc', 'created', 'title']);
/** A column of another name is taken for labels if this share of its values are. */
const MIN_LABEL_SHARE = 0.8;
/** More numbers than this outside 1, 0 and -1 mean another scale, on which 0 and 1 would be misread too. */
const MAX_OTHER_SCALE_SHARE = 0.1;

/** Undefined unless the first rows of a file show a table of labels, or the options say that it is one. */
export function findLabelLayout(
  sample: Fields[],
  options: ImportOptions,
  warn: (warning: string) => void,
): LabelLayout | undefined {
  const isAskedFor = options.kind === 'labels';
  if ((options.kind && !isAskedFor) || sample.length === 0) return undefined;
  const names = [...new Set(sample.flatMap(Object.keys))];
  const fields = new Set<string>(mapFieldNames(names).map(([, field]) => field));
  const candidates = names.filter((name) => !isKnownName(name) && !NEVER_LABELS.test(squash(name)));
  const named = candidates.filter((name) => LABEL_NAME.test(squash(name)));
  const alike = (name: string): boolean => shareOf(sample, name, isLabel) >= MIN_LABEL_SHARE;

  if (!isAskedFor) {
    if (!fields.has('id') && !fields.has('body')) return undefined;
    if ([...fields].some((field) => WRITING_FIELDS.has(field))) {
      const unused = named.filter(alike);
      if (unused.length > 0)
        warn(`To take the labels in ${list(unused)} too, import the file again with the kind "labels".`);
      return undefined;
    }
    // Undated comments may carry some tool's own `sentiment`, on a scale of its own.
    if ((fields.has('score') || fields.has('author')) && !named.some(alike)) return undefined;
  }
  const columns = named.length > 0 ? named : candidates.filter(alike);
  if (columns.length === 0) {
    if (!isAskedFor) return undefined;
    throw new UnusableFileError(
      `None of the columns ${list(names)} holds labels: 1, 0, -1, -99 or words such as "positive".`,
    );
  }
  const ignored = candidates.filter((name) => !columns.includes(name) && alike(name));
  if (ignored.length > 0)
    warn(`${list(ignored)} looked like labels and went unread. Put "label" before a name to import it.`);
  const kept = columns.length > 1 ? withoutNotes(sample, columns, warn) : columns;
  for (const column of kept) checkScale(sample, column, warn);
  return layoutOf(kept, names, options.target);
}

function layoutOf(columns: string[], names: string[], target: string | undefined): LabelLayout {
  if (columns.length === 1 && target !== undefined)
    return { targetsByColumn: new Map([[columns[0], normaliseTarget(target)]]) };
  const targetsByColumn = new Map(
    columns.map((column) => [column, targetFromColumn(squash(column) === 'target' ? '' : column)]),
  );
  if (new Set(targetsByColumn.values()).size < columns.length) {
    throw new UnusableFileError(
      `Two of the columns ${list(columns)} are for the same target. Rename or delete one.`,
    );
  }
  const targetColumn = names.find((name) => squash(name) === 'target' && !columns.includes(name));
  return { targetsByColumn, targetColumn: columns.length === 1 ? targetColumn : undefined };
}

/** Drops columns such as `label_notes` or `label_confidence`, which are named like labels and hold none. */
function withoutNotes(sample: Fields[], columns: string[], warn: (warning: string) => void): string[] {
  const notes = columns.filter(
    (column) => shareOf(sample, column, (value) => !isLabel(value)) > MIN_LABEL_SHARE,
  );
  if (notes.length === 0 || notes.length === columns.length) return columns;
  warn(`${list(notes)} held no labels and went unread.`);
  return columns.filter((column) => !notes.includes(column));
}

function checkScale(sample: Fields[], column: string, warn: (warning: string) => void): void {
  const isOtherNumber = (value: unknown): boolean => !isLabel(value) && parseNumber(value) !== undefined;
  const others = sample.map((fields) => fields[column]).filter(isOtherNumber);
  if (others.length > 1 && shareOf(sample, column, isOtherNumber) > MAX_OTHER_SCALE_SHARE) {
    throw new UnusableFileError(
      `The column ${quote(column)} is on another scale: it holds ${quote(others[0])}. ` +
        'Recode it to 1 (positive), 0 (neutral) and -1 (negative).',
    );
  }
  const values = new Set(sample.map((fields) => parseNumber(fields[column])));
  if (values.size === 2 && values.has(0) && values.has(1)) {
    warn(
      `The column ${quote(column)} holds only 0 and 1. 0 was read as neutral; if it means negative, recode it to -1.`,
    );
  }
}

/** Among the column's filled cells. NaN if there are none. */
function shareOf(sample: Fields[], column: string, test: (value: unknown) => boolean): number {
  const filled = sample.map((fields) => fields[column]).filter((value) => !isUnlabelled(value));
  return filled.filter(test).length / filled.length;
}

export function isUnlabelled(cell: unknown): boolean {
  return (
    cell == null || Number.isNaN(cell) || (typeof cell === 'string' && /^\s*(?:nan|null)?\s*$/i.test(cell))
  );
}

export function labelOf(cell: unknown): ReturnType<typeof parseLabelValue> {
  return parseLabelValue(parseNumber(cell) ?? cell);
}

function isLabel(cell: unknown): boolean {
  return labelOf(cell) !== undefined;
}

function list(names: string[]): string {
  return names.map(quote).join(', ');
}
