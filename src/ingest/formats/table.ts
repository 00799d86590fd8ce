import { isExportHeader } from '../../store/export/tables.js';
import { unguardCell } from '../../text/csv.js';
import { quote, UnusableFileError } from '../faults.js';
import { peek } from '../peek.js';
import { type FieldName, isKnownName, mapFieldNames } from '../records/field-names.js';
import type { CellRow } from './delimited.js';
import { findHeader, HEADER_SEARCH_ROWS, type Header, toName } from './header.js';
import type { FaultyRow, Fields, SourceRow } from './source-row.js';

type CellReader = (cell: string) => unknown;

/** How Python, R and SQL write "nothing". As a comment's text or a title, each is a real word. */
const NOTHING = new Set(['None', 'nan', 'NaN', 'NULL', 'null', '\\N', '<NA>']);
const MAY_BE_NOTHING = new Set<FieldName | undefined>([
  'author',
  'author_flair_text',
  'selftext',
  'subreddit',
  'url',
  'domain',
]);
const COUNTS = new Set<FieldName | undefined>(['score', 'ups', 'downs', 'count']);
const TOTALS = new Set<unknown>(['Total', 'TOTAL', 'Totals', 'Grand Total', 'Sum']);
const GROUPED_BY_DOTS = /^\s*-?[1-9]\d{0,2}(?:\.\d{3})+(?:,0+)?\s*$/;

/** Rows of cells as records, named by the header. Titles, empty rows and repeated headers are not rows. */
export async function* readTable(
  source: AsyncIterable<(CellRow | FaultyRow)[]>,
  delimiter?: string,
): AsyncGenerator<SourceRow[]> {
  const { head, all } = await peek(withoutEmptyRows(source), HEADER_SEARCH_ROWS);
  const firstRows = head
    .flat()
    .slice(0, HEADER_SEARCH_ROWS)
    .filter((row) => 'cells' in row);
  const header = checkHeader(findHeader(firstRows), firstRows);
  const { names } = header;
  const isOurs = isExportHeader(names);
  const fieldsByName = new Map(mapFieldNames(names));
  const readers = names.map((name) => (isOurs ? unguardCell : cellReader(fieldsByName.get(name), delimiter)));
  const width = names.findLastIndex(Boolean) + 1;
  const startsWithId = fieldsByName.get(names[0]) === 'id';

  function readCell(cell: unknown, column: number): unknown {
    if (typeof cell !== 'string') return cell;
    return readers[column](header.isSpaced ? cell.replace(/^ /, '') : cell) || null;
  }

  function toRow({ line, cells }: CellRow): SourceRow {
    if (cells.length < width || !cells.slice(names.length).every(isBlank)) {
      const reason = `it has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, and the header has ${names.length}`;
      return { line, reason, text: cells.join(delimiter) };
    }
    if (TOTALS.has(cells[0]) && (startsWithId || cells.slice(1, width).some(isBlank))) {
      return { line, reason: 'it is a row of totals', text: cells.join(delimiter) };
    }
    const fields: Fields = {};
    for (let column = 0; column < width; column++) {
      if (names[column]) fields[names[column]] = readCell(cells[column], column);
    }
    return { line, fields };
  }

  for await (const rows of all) {
    yield rows
      .filter((row) => row.line > header.line && !('cells' in row && isHeaderAgain(row.cells, names)))
      .map((row) => ('cells' in row ? toRow(row) : row));
  }
}

function checkHeader(header: Header | undefined, firstRows: CellRow[]): Header {
  if (!header) {
    const start = firstRows.length > 0 ? `It starts with ${quote(firstRows[0].cells.join(','))}. ` : '';
    throw new UnusableFileError(
      `The file is not JSON, and no row at its top names known columns. ${start}A table needs a header, ` +
        'such as id,body,created_utc or id,label or author,subreddit,count.',
    );
  }
  const meaningful = header.names
    .map((name) => name.toLowerCase())
    .filter((name) => isKnownName(name) || name.startsWith('label'));
  const repeated = meaningful.find((name, index) => meaningful.indexOf(name) !== index);
  if (repeated) {
    throw new UnusableFileError(
      `Line ${header.line} names the column ${quote(repeated)} twice. Rename or delete one.`,
    );
  }
  return header;
}

function cellReader(field: FieldName | undefined, delimiter: string | undefined): CellReader {
  if (MAY_BE_NOTHING.has(field)) return (cell) => (NOTHING.has(cell) ? null : cell);
  // Semicolons mark a locale where the comma is the decimal point and dots group thousands.
  if (COUNTS.has(field) && delimiter === ';') {
    return (cell) => (GROUPED_BY_DOTS.test(cell) ? cell.replaceAll('.', '') : cell).replace(',', '.');
  }
  return (cell) => cell;
}

async function* withoutEmptyRows(
  source: AsyncIterable<(CellRow | FaultyRow)[]>,
): AsyncGenerator<(CellRow | FaultyRow)[]> {
  for await (const rows of source) yield rows.filter((row) => !('cells' in row && row.cells.every(isBlank)));
}

/** `\x1a` is the end-of-file mark of DOS. */
function isBlank(cell: unknown): boolean {
  return toName(cell) === '' || cell === '\x1a';
}

function isHeaderAgain(cells: unknown[], names: string[]): boolean {
  return names.every((name, column) => toName(cells[column]) === name);
}
