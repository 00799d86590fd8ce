/** What a code point is to the tokenisers. */
export const SPACE = 1;
/** A letter, digit or combining mark of any script. */
export const LETTER = 2;
/** One of `. ! ? , ; :`, which end a phrase. */
export const PHRASE_MARK = 3;
export const EMOJI = 4;
/** Any other punctuation or symbol. */
export const SYMBOL = 5;

const CODE_POINTS = 0x110000;
// Filled on first sight of each code point, so that no regular expression runs in a hot loop.
const knownKinds = new Uint8Array(CODE_POINTS);

export function characterKind(codePoint: number): number {
  return knownKinds[codePoint] || classify(codePoint);
}

function classify(codePoint: number): number {
  const character = String.fromCodePoint(codePoint);
  let kind = SYMBOL;
  if (/[\s\p{Cc}\u200b]/u.test(character)) kind = SPACE;
  else if (/[.!?,;:]/.test(character)) kind = PHRASE_MARK;
  else if (/(?!\p{Variation_Selector}|\p{Me})[\p{L}\p{N}\p{M}]/u.test(character)) kind = LETTER;
  else if (/\p{Extended_Pictographic}/u.test(character)) kind = EMOJI;
  knownKinds[codePoint] = kind;
  return kind;
}

export const HASH_START = 0x811c9dc5 | 0;

/** One step of FNV-1a. Stored models hold these hashes, so it must never change. */
export function extendHash(hash: number, code: number): number {
  return Math.imul(hash ^ code, 0x01000193);
}
