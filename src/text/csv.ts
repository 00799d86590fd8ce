export type CsvCell = string | number | boolean | Date | null | undefined;

/** Without it, Excel reads UTF-8 as the local code page. */
export const BYTE_ORDER_MARK = '\uFEFF';

// Text that already opens with apostrophes gets one more, so that the guard can be undone.
const FORMULA_START = /^'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
// Semicolons and tabs too: a spreadsheet that splits at them would start a new, unguarded cell.
const NEEDS_QUOTES = /[",;\t\r\n]/;

/** One RFC 4180 line. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvLine(cells: readonly CsvCell[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

/** A whole file: the byte-order mark, the header and the rows. */
export function csvTable(header: readonly string[], rows: readonly (readonly CsvCell[])[]): string {
  return BYTE_ORDER_MARK + [header, ...rows].map(csvLine).join('');
}

/** Takes off the apostrophe that `csvLine` added. */
export function unguardCell(cell: string): string {
  return cell.startsWith("'") && FORMULA_START.test(cell) ? cell.slice(1) : cell;
}

function csvCell(cell: CsvCell): string {
  if (cell instanceof Date) return cell.toISOString();
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
