import { extendHash, HASH_START } from './characters.js';
import { loadVaderWords, type VaderWord } from './vader-lexicon.js';
import { foldCase, type WordTable } from './word-table.js';

// Traits of a code unit, and of a token as the union of its code units' traits.
const WHITESPACE = 1;
const LOWER_CASE = 2;
const UPPER_CASE = 4;
const FOLDED = 8;
const PUNCTUATION = 16;
const CONTRACTED_NOT = 32;

const TRAITS = new Uint8Array(0x10000);
const LAST_WHITESPACE = 0xfeff;
for (const { index } of String.fromCharCode(...Array(0x3001).keys()).matchAll(/\s/g))
  TRAITS[index] = WHITESPACE;
TRAITS[LAST_WHITESPACE] = WHITESPACE;
TRAITS.fill(PUNCTUATION, 0x21, 0x7f).fill(0, 0x30, 0x3a);
TRAITS.fill(UPPER_CASE | FOLDED, 0x41, 0x5b).fill(LOWER_CASE, 0x61, 0x7b);
TRAITS['\u212a'.charCodeAt(0)] = FOLDED;

/** Runs of punctuation that come off one end of a plain word, besides single marks. */
const DETACHABLE_RUNS = new Set(['!!', '!!!', '??', '???', '?!?', '!?!', '?!?!', '!?!?']);
const DETACHABLE_MARKS = `.!?,;:-'"`;
const MIN_TOKEN_LENGTH = 2;
const UNKNOWN: VaderWord = { word: '', valence: 0, rated: false, boost: 0, negates: false };

/** A text split as VADER splits it. One instance is refilled for each text, to spare allocations. */
export class VaderTokens {
  count = 0;
  exclamationMarks = 0;
  questionMarks = 0;
  /** Capitals add emphasis only if some words lack them. */
  #capitalised = 0;
  readonly #words: VaderWord[] = [];
  readonly #traits: number[] = [];
  readonly #table: WordTable<VaderWord> = loadVaderWords();

  read(text: string): void {
    this.count = this.exclamationMarks = this.questionMarks = this.#capitalised = 0;
    for (let at = 0; at < text.length; at++) {
      const start = at;
      let traits = 0;
      let marks = 0;
      let hash = HASH_START;
      for (; at < text.length; at++) {
        const code = text.charCodeAt(at);
        const trait = TRAITS[code];
        if (trait === WHITESPACE) break;
        traits |= trait;
        hash = extendHash(hash, trait & FOLDED ? foldCase(code) : code);
        if (trait !== PUNCTUATION) continue;
        marks++;
        if (code === 0x21) this.exclamationMarks++;
        else if (code === 0x3f) this.questionMarks++;
        else if (code === 0x27 && at > start && text.startsWith("n't", at - 1)) traits |= CONTRACTED_NOT;
      }
      if (at - start < MIN_TOKEN_LENGTH) continue;
      const trimmed = marks > 0 ? this.#findTrimmed(text, start, at, marks) : undefined;
      this.#words[this.count] = trimmed ?? this.#table.find(hash, text, start, at) ?? UNKNOWN;
      this.#traits[this.count] = traits;
      if (this.isCapitalised(this.count++)) this.#capitalised++;
    }
  }

  /** The token's entry, whatever its case. Beyond the text's ends every word is unknown. */
  word(index: number): VaderWord {
    return index >= 0 && index < this.count ? this.#words[index] : UNKNOWN;
  }

  /** The known word at `index` if it was typed in lower case, which most rules demand; otherwise ''. */
  typed(index: number): string {
    const { word } = this.word(index);
    return word !== '' && this.#traits[index] & FOLDED ? '' : word;
  }

  isCapitalised(index: number): boolean {
    return (this.#traits[index] & (UPPER_CASE | LOWER_CASE)) === UPPER_CASE;
  }

  isEmphasised(index: number): boolean {
    return this.isCapitalised(index) && this.#capitalised < this.count;
  }

  negates(index: number): boolean {
    const traits = this.#traits[index];
    return (traits & CONTRACTED_NOT) !== 0 || (this.#words[index].negates && !(traits & FOLDED));
  }

  /** The entry of the plain word left when all `marks` come off one end, or undefined if they do not. */
  #findTrimmed(text: string, start: number, end: number, marks: number): VaderWord | undefined {
    if (end - start - marks < MIN_TOKEN_LENGTH) return undefined;
    const leading = TRAITS[text.charCodeAt(start)] === PUNCTUATION;
    const runStart = leading ? start : end - marks;
    const run = text.slice(runStart, runStart + marks);
    if (!(marks === 1 ? DETACHABLE_MARKS.includes(run) : DETACHABLE_RUNS.has(run))) return undefined;
    const wordStart = leading ? start + marks : start;
    const wordEnd = leading ? end : runStart;
    let hash = HASH_START;
    for (let at = wordStart; at < wordEnd; at++) hash = extendHash(hash, foldCase(text.charCodeAt(at)));
    return this.#table.find(hash, text, wordStart, wordEnd) ?? UNKNOWN;
  }
}
