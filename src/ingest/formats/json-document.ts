import { DamagedFileError } from '../faults.js';
import { MAX_NESTING_LEVELS, MAX_RECORD_CHARS, NESTED_TOO_DEEP, RECORD_TOO_LONG } from '../limits.js';
import { addJsonRecords } from './json-records.js';
import type { SourceRow } from './source-row.js';

/** The start of an object that only wraps a list, which may be far longer than a record can be. */
const ENVELOPE_START = /^\{\s*"(?:data|results|items)"\s*:\s*$/;
const ENVELOPE_START_CHARS = 100;
const BETWEEN_VALUES = /[\s,\0]/;
const STRING_FILLER = /[^"\\\n]*/y;
const OBJECT_FILLER = /[^"{}[\]\n]*/y;

/** Streams JSON of any layout: arrays, `{"data": […]}`, or values one after another. */
export async function* readJsonDocument(text: AsyncIterable<string>): AsyncGenerator<SourceRow[]> {
  const splitter = new ValueSplitter();
  for await (const chunk of text) yield splitter.push(chunk);
  yield splitter.push('\n');
  if (splitter.isUnfinished) throw new DamagedFileError('The JSON is cut off, or lacks a closing bracket');
}

/** Finds where each value of a list starts and ends. `JSON.parse` does the rest. */
class ValueSplitter {
  #line = 1;
  #openLists = 0;
  #inEnvelope = false;
  #value: Value | undefined;

  get isUnfinished(): boolean {
    return this.#value !== undefined || this.#openLists > 0 || this.#inEnvelope;
  }

  push(chunk: string): SourceRow[] {
    const rows: SourceRow[] = [];
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      at = this.#value?.skipFiller(chunk, at) ?? at;
      if (at === chunk.length) break;
      const character = chunk[at];
      if (!this.#value && this.#startsValue(character)) {
        this.#value = new Value(this.#line);
        start = at;
      }
      if (character === '\n') this.#line++;
      const value = this.#value;
      if (!value) continue;
      if (character === '[' && this.#opensEnvelope(value, chunk, start, at)) continue;
      const end = value.step(character);
      if (!end) continue;
      value.append(chunk.slice(start, end === 'after' ? at + 1 : at));
      this.#finish(value, rows);
      if (end === 'before') this.#startsValue(character);
    }
    this.#value?.append(chunk.slice(start));
    return rows;
  }

  /** Follows the punctuation between values, and says if this character is more than that. */
  #startsValue(character: string): boolean {
    if (character === '[') this.#openLists++;
    else if (character === ']' && this.#openLists > 0) this.#openLists--;
    else if (character === '}' && this.#inEnvelope && this.#openLists === 0) this.#inEnvelope = false;
    else return !BETWEEN_VALUES.test(character);
    return false;
  }

  #opensEnvelope(value: Value, chunk: string, start: number, at: number): boolean {
    if (this.#openLists > 0 || this.#inEnvelope) return false;
    if (value.text.length + at - start > ENVELOPE_START_CHARS) return false;
    if (!ENVELOPE_START.test(value.text + chunk.slice(start, at))) return false;
    this.#value = undefined;
    this.#inEnvelope = true;
    this.#openLists = 1;
    return true;
  }

  #finish({ line, text, isTooDeep }: Value, rows: SourceRow[]): void {
    this.#value = undefined;
    // An envelope's other members, such as counts and cursors, are no records.
    if (this.#inEnvelope && this.#openLists === 0) return;
    if (text.length > MAX_RECORD_CHARS) rows.push({ line, text, reason: RECORD_TOO_LONG });
    else if (isTooDeep) rows.push({ line, text, reason: NESTED_TOO_DEEP });
    else addJsonRecords(text, line, rows);
  }
}

/** One value in the making. */
class Value {
  readonly line: number;
  text = '';
  isTooDeep = false;
  #depth = 0;
  #isFirst = true;
  #inString = false;
  #isEscaped = false;

  constructor(line: number) {
    this.line = line;
  }

  append(text: string): void {
    if (this.text.length <= MAX_RECORD_CHARS) this.text += text;
  }

  /** The next place, from `at` on, whose character could matter. */
  skipFiller(chunk: string, at: number): number {
    if (this.#isEscaped || (this.#depth === 0 && !this.#inString)) return at;
    const filler = this.#inString ? STRING_FILLER : OBJECT_FILLER;
    filler.lastIndex = at;
    filler.test(chunk);
    return filler.lastIndex;
  }

  /** Takes the next character, and says if the value ends before or after it. */
  step(character: string): 'before' | 'after' | undefined {
    const isFirst = this.#isFirst;
    this.#isFirst = false;
    if (this.#inString) {
      // No string spans lines, so a lost quote spoils one value and not all that follow.
      if (character === '\n' || (character === '"' && !this.#isEscaped)) this.#inString = false;
      this.#isEscaped = character === '\\' && !this.#isEscaped;
      return undefined;
    }
    if (this.#depth === 0 && !isFirst && ',[]}\n'.includes(character)) return 'before';
    if (character === '"') this.#inString = true;
    else if (character === '{' || character === '[') this.#depth++;
    else if ((character === '}' || character === ']') && --this.#depth <= 0) return 'after';
    if (this.#depth > MAX_NESTING_LEVELS) this.isTooDeep = true;
    return undefined;
  }
}
