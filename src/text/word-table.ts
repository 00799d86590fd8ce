import { extendHash, HASH_START } from './characters.js';

const KELVIN_SIGN = 0x212a;
const CURLY_APOSTROPHE = 0x2019;
/** Slots for each word. Most look-ups miss, and a sparse table ends a miss at the first slot. */
const SLOTS_PER_WORD = 4;

/** Lower-cases a code unit if its lower case is ASCII, which beyond A-Z holds only for the Kelvin sign. */
export function foldCase(code: number): number {
  if (code >= 0x41 && code <= 0x5a) return code + 0x20;
  return code === KELVIN_SIGN ? 0x6b : code;
}

/** Phones type ’ where word lists have '. */
export function foldApostrophe(code: number): number {
  return code === CURLY_APOSTROPHE ? 0x27 : code;
}

/** A word list that is searched by a span of a longer text, so that a look-up allocates nothing. */
export class WordTable<Entry extends { word: string }> {
  readonly #slots: (Entry | undefined)[];
  readonly #hashes: Int32Array;
  readonly #shift: number;
  readonly #fold: (code: number) => number;

  /** `fold` maps each code unit of the text before it is compared with the words. */
  constructor(entries: readonly Entry[], fold: (code: number) => number) {
    const bits = Math.ceil(Math.log2(entries.length * SLOTS_PER_WORD));
    this.#shift = 32 - bits;
    this.#slots = new Array(2 ** bits).fill(undefined);
    this.#hashes = new Int32Array(2 ** bits);
    this.#fold = fold;
    for (const entry of entries) {
      let hash = HASH_START;
      for (let at = 0; at < entry.word.length; at++) hash = extendHash(hash, entry.word.charCodeAt(at));
      let slot = this.#firstSlot(hash);
      while (this.#slots[slot]) slot = (slot + 1) & (this.#slots.length - 1);
      this.#slots[slot] = entry;
      this.#hashes[slot] = hash;
    }
  }

  /** `hash` is that of the span's folded code units, which the caller computes as it scans. */
  find(hash: number, text: string, start: number, end: number): Entry | undefined {
    for (let slot = this.#firstSlot(hash); ; slot = (slot + 1) & (this.#slots.length - 1)) {
      const entry = this.#slots[slot];
      if (entry === undefined) return undefined;
      if (this.#hashes[slot] === hash && this.#spells(entry.word, text, start, end)) return entry;
    }
  }

  #firstSlot(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> this.#shift;
  }

  #spells(word: string, text: string, start: number, end: number): boolean {
    if (word.length !== end - start) return false;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      const wanted = word.charCodeAt(at - start);
      if (code !== wanted && this.#fold(code) !== wanted) return false;
    }
    return true;
  }
}
