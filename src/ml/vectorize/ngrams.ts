import { extendHash, HASH_START } from '../../text/characters.js';
import type { Tokens } from '../../text/tokens.js';
import { foldApostrophe } from '../../text/word-table.js';
import { withRoom } from '../linear/sparse.js';

export interface NgramShape {
  /** Words never join across a phrase mark. Characters stay within one token, with a space at each end. */
  unit: 'word' | 'character';
  minSize: number;
  maxSize: number;
}

const SPACE_CODE = 0x20;

/** A text's n-grams as hashes, each with the tokens it covers. Refilled by each `read`, and valid up to `count`. */
export class Ngrams {
  count = 0;
  hashes: Int32Array = new Int32Array(0);
  firstTokens: Int32Array = new Int32Array(0);
  lastTokens: Int32Array = new Int32Array(0);
  readonly #shape: NgramShape;

  constructor({ unit, minSize, maxSize }: NgramShape) {
    this.#shape = { unit, minSize, maxSize };
  }

  /** The n-grams that lie within the tokens `from` up to `to`. */
  read(tokens: Tokens, from = 0, to: number = tokens.count): this {
    const { unit, minSize, maxSize } = this.#shape;
    const positions = unit === 'word' ? tokens.count : tokens.text.length + 2 * tokens.count;
    const most = positions * (maxSize - minSize + 1);
    if (most > this.hashes.length) {
      this.hashes = withRoom(this.hashes, most);
      this.firstTokens = withRoom(this.firstTokens, most);
      this.lastTokens = withRoom(this.lastTokens, most);
    }
    this.count = unit === 'word' ? this.#readWords(tokens, from, to) : this.#readCharacters(tokens, from, to);
    return this;
  }

  #readWords(tokens: Tokens, from: number, to: number): number {
    const { minSize, maxSize } = this.#shape;
    let count = 0;
    for (let first = from; first < to; first++) {
      const end = Math.min(first + maxSize, to);
      let hash = HASH_START;
      for (let last = first; last < end && !tokens.isMark[last]; last++) {
        // The shift carries high bits down, which FNV's multiplication alone never does.
        hash = extendHash(hash ^ (hash >>> 15), tokens.hashes[last]);
        if (last - first + 1 < minSize) continue;
        this.hashes[count] = hash;
        this.firstTokens[count] = first;
        this.lastTokens[count++] = last;
      }
    }
    return count;
  }

  #readCharacters({ text, starts, ends }: Tokens, from: number, to: number): number {
    const { minSize, maxSize } = this.#shape;
    const { hashes, firstTokens, lastTokens } = this;
    let count = 0;
    for (let token = from; token < to; token++) {
      const before = starts[token] - 1;
      const after = ends[token];
      for (let first = before; first <= after; first++) {
        const end = Math.min(first + maxSize, after + 1);
        let hash = HASH_START;
        for (let at = first; at < end; at++) {
          hash = extendHash(
            hash,
            at === before || at === after ? SPACE_CODE : foldApostrophe(text.charCodeAt(at)),
          );
          if (at - first + 1 < minSize) continue;
          hashes[count] = hash;
          firstTokens[count] = token;
          lastTokens[count++] = token;
        }
      }
    }
    return count;
  }
}
