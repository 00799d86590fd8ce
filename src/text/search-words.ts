import { stem } from 'porter2';

// The index stores these words, so a change to how they are cut or stemmed needs a rebuild of it.
// Postgres's own parser is several times slower, depends on the server's locale, and takes
// `this/that`, `“this”` and `this🚨` for single words.

/** Scripts written without spaces. Each character is a word, so any run of them is found as a phrase. */
const UNSPACED = String.raw`[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]`;
const SPACED = String.raw`[[\p{L}\p{N}]--${UNSPACED}]`;
/** `n't` stays attached, or `don't` and `won't` would be found by `Don` and `won`. */
const WORD = new RegExp(
  String.raw`${SPACED}[${SPACED}\p{M}]*(?:(?<=[nN])['’][tT](?!${SPACED}))?|${UNSPACED}\p{M}*|\p{Extended_Pictographic}`,
  'gv',
);
const ENGLISH = /^[a-z]+$/;
const LATIN_ACCENTS = /(?<=[a-z])\p{M}+/gu;
const NOT_IN_A_WORD = /[^\p{L}\p{N}\p{M}\p{Extended_Pictographic}]/gu;

const MAX_WORD_CHARACTERS = 64;
/** Postgres numbers a text's words only this far. */
const MAX_WORDS = 16_383;
/** Keeps a tsvector under its limit of 1 MB, past which Postgres would refuse the whole batch. */
const MAX_VECTOR_CHARACTERS = 250_000;
const MAX_CACHED_WORDS = 200_000;

const stems = new Map<string, string>();
const POSITIONS = Array.from({ length: MAX_WORDS }, (_, index) => `:${index + 1} `);

export interface SearchWord {
  stem: string;
  /** Offsets into the text, in UTF-16 units. */
  start: number;
  end: number;
}

/** A text's words as the index knows them. A stem holds no quote, space or operator, so it needs no escaping. */
export function searchWords(text: string): SearchWord[] {
  return Array.from(text.matchAll(WORD), ({ 0: word, index }) => ({
    stem: stemOf(word),
    start: index,
    end: index + word.length,
  }));
}

/** The text as a tsvector literal. Stop words are kept, so that phrases are exact and any word has a trend. */
export function searchVector(text: string): string {
  const words = text.match(WORD) ?? [];
  const count = Math.min(words.length, MAX_WORDS);
  let vector = '';
  for (let index = 0; index < count && vector.length < MAX_VECTOR_CHARACTERS; index++) {
    vector += stemOf(words[index]) + POSITIONS[index];
  }
  return vector;
}

function stemOf(word: string): string {
  let known = stems.get(word);
  if (known === undefined) {
    const folded = fold(word);
    known = ENGLISH.test(folded) ? stem(folded) : folded;
    if (stems.size >= MAX_CACHED_WORDS) stems.clear();
    if (word.length <= MAX_WORD_CHARACTERS) stems.set(word, known);
  }
  return known;
}

/** Lower case, without accents on Latin letters or styled forms such as `ｗｉｄｅ`. */
function fold(word: string): string {
  const lower = word.toLowerCase();
  if (lower.length <= MAX_WORD_CHARACTERS && ENGLISH.test(lower)) return lower;
  const plain = word.normalize('NFKD').toLowerCase().replace(LATIN_ACCENTS, '').replace(NOT_IN_A_WORD, '');
  // Some symbols, such as ‼, decompose to nothing but punctuation.
  return [...(plain || word).normalize('NFC')].slice(0, MAX_WORD_CHARACTERS).join('');
}
