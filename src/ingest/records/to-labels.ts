import { type LabelValue, normaliseTarget } from '../../text/labels.js';
import { fieldFault, RowFault } from '../faults.js';
import type { Fields } from '../formats/source-row.js';
import { nameFields } from './field-names.js';
import { isUnlabelled, type LabelLayout, labelOf } from './label-columns.js';
import { readId, readText } from './values.js';

const MAX_TARGET_CHARS = 100;

/** One row of a label table. It has an id, a text or both. */
export interface LabelRow {
  line: number;
  commentId: string | null;
  body: string | null;
  labels: { target: string; value: LabelValue }[];
}

/** Undefined for a row that nobody has labelled yet. Throws a `RowFault` if any cell cannot be read. */
export function toLabelRow(record: Fields, line: number, layout: LabelLayout): LabelRow | undefined {
  const rowTarget = layout.targetColumn && readText(layout.targetColumn, record[layout.targetColumn]);
  const labels: LabelRow['labels'] = [];
  for (const [column, columnTarget] of layout.targetsByColumn) {
    if (isUnlabelled(record[column])) continue;
    const value = labelOf(record[column]);
    if (value === undefined)
      throw fieldFault(column, record[column], 'is not 1, 0, -1, -99 or a word such as "positive"');
    const target = rowTarget ? normaliseTarget(rowTarget) : columnTarget;
    if (target.length > MAX_TARGET_CHARS)
      throw fieldFault('target', target, `is longer than ${MAX_TARGET_CHARS} characters`);
    labels.push({ target, value });
  }
  if (labels.length === 0) return undefined;
  const fields = nameFields(record);
  const commentId = readId('id', fields.id);
  const body = readText('text', fields.body)?.trim() || null;
  if (commentId === null && body === null) throw new RowFault('it has neither a comment id nor a text');
  return { line, commentId, body, labels };
}
