export type CopyValue = string | number | boolean | Date | null;

const DAY_MS = 86_400_000;
/** A UTF-16 unit takes at most three bytes, escaped or not. */
const MAX_BYTES_PER_CHAR = 3;
/** Room for any value that is not text, and its separator. */
const MAX_FIXED_BYTES = 40;
/** Up to this length, copying by hand beats a call into Node. */
const SHORT_TEXT_CHARS = 24;
const [TAB, LINE_FEED, BACKSLASH, ZERO] = Buffer.from('\t\n\\0');
const SPECIAL = /[\\\t\n\r]/;
const EVERY_SPECIAL = new RegExp(SPECIAL, 'g');
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

/** Writes rows in COPY's text format straight into bytes. Joining strings first takes twice as long. */
export class CopyEncoder {
  length = 0;
  #bytes = Buffer.allocUnsafe(0);
  readonly #capacity: number;
  readonly #dates = new Map<number, string>();

  /** `capacity` is the usual number of bytes between two calls of `take`. */
  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  addRow(values: CopyValue[]): void {
    for (const value of values) {
      this.#reserve(MAX_FIXED_BYTES + (typeof value === 'string' ? value.length * MAX_BYTES_PER_CHAR : 0));
      if (value === null) this.#ascii('\\N');
      else if (typeof value === 'string') this.#text(value);
      else if (typeof value === 'boolean') this.#ascii(value ? 't' : 'f');
      else if (typeof value === 'number') this.#ascii(String(value));
      else this.#time(value);
      this.#bytes[this.length++] = TAB;
    }
    this.#bytes[this.length - 1] = LINE_FEED;
  }

  /** The rows so far, which the caller may keep. */
  take(): Buffer {
    const taken = this.#bytes.subarray(0, this.length);
    this.#bytes = this.#bytes.subarray(this.length);
    this.length = 0;
    return taken;
  }

  #reserve(bytes: number): void {
    if (this.length + bytes <= this.#bytes.length) return;
    const larger = Buffer.allocUnsafe(this.length + bytes + this.#capacity);
    this.#bytes.copy(larger, 0, 0, this.length);
    this.#bytes = larger;
  }

  #ascii(text: string): void {
    for (let at = 0; at < text.length; at++) this.#bytes[this.length++] = text.charCodeAt(at);
  }

  #text(text: string): void {
    if (text.length <= SHORT_TEXT_CHARS && isPlainAscii(text)) {
      this.#ascii(text);
      return;
    }
    const escaped = SPECIAL.test(text) ? text.replace(EVERY_SPECIAL, (special) => ESCAPES[special]) : text;
    this.length += this.#bytes.write(escaped, this.length);
  }

  /** `toISOString` is slow, so it is asked only for each day's date. */
  #time(time: Date): void {
    const day = Math.floor(time.getTime() / DAY_MS);
    const date = this.#dates.get(day) ?? time.toISOString().slice(0, 'yyyy-mm-ddT'.length);
    this.#dates.set(day, date);
    const milliseconds = time.getTime() - day * DAY_MS;
    this.#ascii(date);
    this.#twoDigits(milliseconds / 3_600_000, ':');
    this.#twoDigits((milliseconds / 60_000) % 60, ':');
    this.#twoDigits(
      (milliseconds / 1000) % 60,
      milliseconds % 1000 ? `.${String(milliseconds % 1000).padStart(3, '0')}Z` : 'Z',
    );
  }

  #twoDigits(number: number, suffix: string): void {
    this.#bytes[this.length++] = ZERO + Math.floor(number / 10);
    this.#bytes[this.length++] = ZERO + Math.floor(number % 10);
    this.#ascii(suffix);
  }
}

function isPlainAscii(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x20 || code > 0x7e || code === BACKSLASH) return false;
  }
  return true;
}
