import { characterKind, EMOJI, extendHash, HASH_START, LETTER, PHRASE_MARK, SPACE } from './characters.js';
import { stripLinks } from './links.js';
import { foldApostrophe } from './word-table.js';

/**
 * A text's sanitised tokens, as spans of `text`: words, emoji, and the phrase marks `. ! ? , ; :`.
 * The arrays are valid up to `count`, and are refilled by each `read`, so that tokenising makes no strings.
 */
export class Tokens {
  /** The source in lower case, without its links. */
  text = '';
  count = 0;
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  readonly hashes: number[] = [];
  readonly isMark: boolean[] = [];
  #source = '';

  read(source: string): this {
    if (source === this.#source) return this;
    const text = stripLinks(source).toLowerCase();
    this.#source = source;
    this.text = text;
    this.count = 0;
    let wordStart = -1;
    let wordEnd = -1;
    for (let at = 0; at < text.length; ) {
      const codePoint = text.codePointAt(at) as number;
      const kind = characterKind(codePoint);
      const next = at + (codePoint > 0xffff ? 2 : 1);
      if (kind === LETTER) {
        if (wordStart < 0) wordStart = at;
        wordEnd = next;
      } else if (kind === SPACE || kind === EMOJI) {
        if (wordStart >= 0) this.#addWord(wordStart, wordEnd, at);
        wordStart = -1;
        if (kind === EMOJI) this.#add(at, next, false);
      } else if (kind === PHRASE_MARK && wordStart < 0) {
        this.#add(at, next, true);
      }
      at = next;
    }
    if (wordStart >= 0) this.#addWord(wordStart, wordEnd, text.length);
    return this;
  }

  token(index: number): string {
    return this.text.slice(this.starts[index], this.ends[index]);
  }

  /** Adds the word, then the phrase marks among the punctuation that trails it up to `limit`. */
  #addWord(start: number, lastLetterEnd: number, limit: number): void {
    const { text } = this;
    let end = lastLetterEnd;
    // A Reddit name may end in these.
    if (end < limit && (text.startsWith('u/', start) || text.startsWith('r/', start))) {
      while (text[end] === '_' || text[end] === '-') end++;
    }
    this.#add(start, end, false);
    for (let at = end; at < limit; at++) {
      if (characterKind(text.charCodeAt(at)) === PHRASE_MARK) this.#add(at, at + 1, true);
    }
  }

  #add(start: number, end: number, isMark: boolean): void {
    let hash = HASH_START;
    for (let at = start; at < end; at++) hash = extendHash(hash, foldApostrophe(this.text.charCodeAt(at)));
    this.starts[this.count] = start;
    this.ends[this.count] = end;
    this.hashes[this.count] = hash;
    this.isMark[this.count++] = isMark;
  }
}

const sharedTokens = new Tokens();

/** The result is overwritten by the next call. Asking again for the same text costs nothing. */
export function tokenize(text: string): Tokens {
  return sharedTokens.read(text);
}
