import { MAX_RECORD_CHARS, RECORD_TOO_LONG } from '../limits.js';
import type { FaultyRow } from './source-row.js';

export interface Dialect {
  delimiter: string;
  /** How a quote is written inside quotes: `""`, Spark's `\"`, or quotes mean nothing. */
  quoting: 'doubled' | 'backslash' | 'none';
}

export interface CellRow<Cell = unknown> {
  line: number;
  cells: Cell[];
}

type Parsed = { cells: string[]; end: number } | 'incomplete' | 'bad quote';

const LINE_BREAK = /\r\n?|\n/g;
const BAD_QUOTE = 'a quoted cell does not close where it should';

/**
 * Splits CSV or TSV text into rows. A broken quote costs one line: parsing starts again on the next,
 * where a general-purpose parser would stop, or swallow the rows up to the next quote.
 */
export class DelimitedParser {
  readonly #dialect: Dialect;
  readonly #cellEnd: RegExp;
  readonly #mayBeSpark: boolean;
  #pending = '';
  #line = 1;
  #isSkippingLine = false;

  /** `strict` holds to the dialect's quoting, to test how well it fits. */
  constructor(dialect: Dialect, { strict = false } = {}) {
    this.#dialect = dialect;
    this.#mayBeSpark = dialect.quoting === 'doubled' && !strict;
    this.#cellEnd = new RegExp(`[${dialect.delimiter}\r\n]`, 'g');
  }

  push(chunk: string, isLast = false): (CellRow<string> | FaultyRow)[] {
    const text = this.#pending + chunk;
    const rows: (CellRow<string> | FaultyRow)[] = [];
    let start = this.#isSkippingLine ? this.#skipLine(text, 0, isLast) : 0;
    while (start < text.length && !this.#isSkippingLine) {
      const parsed = this.#parse(text, start, isLast);
      if (parsed === 'incomplete' && text.length - start <= MAX_RECORD_CHARS) break;
      const line = this.#line;
      if (typeof parsed === 'object') {
        rows.push({ line, cells: parsed.cells });
        this.#line += text.slice(start, parsed.end).match(LINE_BREAK)?.length ?? 0;
        start = parsed.end;
        continue;
      }
      LINE_BREAK.lastIndex = start;
      const lineEnd = LINE_BREAK.exec(text)?.index;
      const isTooLong = (lineEnd ?? text.length) - start > MAX_RECORD_CHARS;
      if (lineEnd === undefined && !isLast && !isTooLong) break;
      rows.push({ line, text: text.slice(start, lineEnd), reason: isTooLong ? RECORD_TOO_LONG : BAD_QUOTE });
      start = this.#skipLine(text, start, isLast);
    }
    this.#pending = text.slice(start);
    return rows;
  }

  /** Where the next line starts. If that is in a later chunk, the skipping goes on there. */
  #skipLine(text: string, start: number, isLast: boolean): number {
    LINE_BREAK.lastIndex = start;
    const found = LINE_BREAK.exec(text);
    const end = found ? afterLineBreak(text, found.index, isLast) : undefined;
    this.#isSkippingLine = end === undefined;
    if (end !== undefined) this.#line++;
    return end ?? found?.index ?? text.length;
  }

  /** The start of a file need not show which way it escapes quotes, so a row that fails tries Spark's. */
  #parse(text: string, start: number, isLast: boolean): Parsed {
    const parsed = this.#parseAs(this.#dialect.quoting, text, start, isLast);
    return parsed === 'bad quote' && this.#mayBeSpark
      ? this.#parseAs('backslash', text, start, isLast)
      : parsed;
  }

  #parseAs(quoting: Dialect['quoting'], text: string, start: number, isLast: boolean): Parsed {
    const cells: string[] = [];
    for (let at = start; ; at++) {
      const opening = skipSpaces(text, at);
      if (text[opening] === '"' && quoting !== 'none') {
        const closing = findClosingQuote(text, opening + 1, quoting);
        if (closing < 0) return isLast ? 'bad quote' : 'incomplete';
        const content = text.slice(opening + 1, closing);
        cells.push(
          quoting === 'doubled' ? content.replaceAll('""', '"') : content.replace(/\\(["\\])/g, '$1'),
        );
        at = skipSpaces(text, closing + 1);
      } else {
        this.#cellEnd.lastIndex = at;
        const end = this.#cellEnd.test(text) ? this.#cellEnd.lastIndex - 1 : text.length;
        cells.push(text.slice(at, end));
        at = end;
      }
      if (at === text.length) return isLast ? { cells, end: at } : 'incomplete';
      if (text[at] === this.#dialect.delimiter) continue;
      if (text[at] !== '\n' && text[at] !== '\r') return 'bad quote';
      const end = afterLineBreak(text, at, isLast);
      return end === undefined ? 'incomplete' : { cells, end };
    }
  }
}

function skipSpaces(text: string, start: number): number {
  let at = start;
  while (text[at] === ' ') at++;
  return at;
}

function findClosingQuote(text: string, start: number, quoting: Dialect['quoting']): number {
  for (let at = text.indexOf('"', start); at >= 0; at = text.indexOf('"', at + 1)) {
    if (quoting === 'doubled') {
      if (text[at + 1] !== '"') return at;
      at++;
      continue;
    }
    let backslashes = 0;
    while (text[at - 1 - backslashes] === '\\') backslashes++;
    if (backslashes % 2 === 0) return at;
  }
  return -1;
}

/** Undefined while a final `\r` may yet be followed by `\n`. */
function afterLineBreak(text: string, at: number, isLast: boolean): number | undefined {
  if (text[at] === '\n') return at + 1;
  if (at + 1 === text.length && !isLast) return undefined;
  return text[at + 1] === '\n' ? at + 2 : at + 1;
}
