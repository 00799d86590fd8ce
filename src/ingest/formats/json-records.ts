import { messageOf } from '../../errors.js';
import { MAX_NESTING_LEVELS, NESTED_TOO_DEEP } from '../limits.js';
import { type Fields, isFields, type SourceRow } from './source-row.js';

/** Keys under which APIs and scrapers put a reply's records, or a record's comments. */
const ENVELOPE_KEYS = [
  'data',
  'children',
  'hits',
  '_source',
  'results',
  'items',
  'posts',
  'submissions',
  'comments',
];
const REPLY_KEYS = ['comments', 'replies'];
const STRING_OR_NAN = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?\b(?:NaN|Infinity)\b/g;
const PADDING = /^[\0\uFEFF]+/;

/** Parses one JSON value, and adds every record in it to `rows`. */
export function addJsonRecords(text: string, line: number, rows: SourceRow[]): void {
  let value: unknown;
  try {
    value = parseLeniently(text);
  } catch (error) {
    rows.push({ line, text, reason: `it is not valid JSON (${messageOf(error)})` });
    return;
  }
  const before = rows.length;
  if (unwrap(value, line, rows, undefined, 0)) return;
  rows.length = before;
  rows.push({ line, text, reason: NESTED_TOO_DEEP });
}

/** Python writes `NaN`, some dumps pad lines with NULs, and joined files keep their byte-order marks. */
function parseLeniently(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const bare = text.replace(PADDING, '').trimEnd().replace(/,$/, '');
    return JSON.parse(bare.replace(STRING_OR_NAN, (token) => (token.startsWith('"') ? token : 'null')));
  }
}

/** Walks arrays, listings and replies in file order. False if they are nested too deep. */
function unwrap(
  value: unknown,
  line: number,
  rows: SourceRow[],
  parent: Fields | undefined,
  depth: number,
): boolean {
  if (depth > MAX_NESTING_LEVELS) return false;
  if (Array.isArray(value)) return value.every((item) => unwrap(item, line, rows, parent, depth + 1));
  if (!isFields(value)) {
    rows.push({ line, text: JSON.stringify(value), reason: 'it is not a JSON object' });
    return true;
  }
  // The "load more comments" stub of a listing is no record.
  if (value.kind === 'more') return true;
  const contents = contentsOf(value);
  if (contents) return unwrap(contents, line, rows, parent, depth + 1);
  const fields = parent ? inherit(value, parent) : value;
  rows.push({ line, fields });
  return REPLY_KEYS.every(
    (key) => !holdsRecords(fields[key]) || unwrap(fields[key], line, rows, fields, depth + 1),
  );
}

/** The records in an envelope or a pandas frame; undefined if the object is itself a record. */
function contentsOf(object: Fields): unknown[] | undefined {
  if (typeof object.body === 'string' || typeof object.title === 'string') return undefined;
  const { columns, data } = object;
  if (Array.isArray(columns) && Array.isArray(data) && data.every(Array.isArray)) {
    return data.map((cells) =>
      Object.fromEntries(columns.map((name, index) => [String(name), cells[index]])),
    );
  }
  const inner = ENVELOPE_KEYS.map((key) => object[key]).filter(holdsRecords);
  const isRecord = object.id != null && !isFields(object.id) && object.kind === undefined;
  if (inner.length > 0 && !isRecord) return inner;
  const values = Object.values(object);
  if (values.length === 0 || !values.every(isFields)) return undefined;
  const rowNames = Object.keys(values[0]);
  if (!rowNames.every((name) => /^\d+$/.test(name))) return values;
  const byColumn = Object.entries(object as Record<string, Fields>);
  return rowNames.map((row) => Object.fromEntries(byColumn.map(([column, cells]) => [column, cells[row]])));
}

/** A count of replies, or a list of their ids, holds none. */
function holdsRecords(value: unknown): boolean {
  if (Array.isArray(value)) return value.every((item) => typeof item === 'object');
  return isFields(value) && Object.keys(value).length > 0;
}

/** Scrapers that nest replies often leave out what the nesting says. */
function inherit(reply: Fields, parent: Fields): Fields {
  const isTopLevel = parent.link_id === undefined && parent.title !== undefined;
  return {
    ...reply,
    subreddit: reply.subreddit ?? parent.subreddit,
    link_id: reply.link_id ?? (isTopLevel ? parent.id : parent.link_id),
    parent_id: reply.parent_id ?? (isTopLevel ? null : parent.id),
  };
}
