import { type Tokens, tokenize } from '../../text/tokens.js';
import { dotRow } from '../linear/sparse.js';
import type { Vectorizer } from './vectorizer.js';

/** 65,536 tokens in under 4 MB. A token takes over the slot of any other with the same hash bits. */
const SLOT_BITS = 16;
/** A slot holds a token's length and then its code units. Longer tokens are rare, and are worked out each time. */
const SLOT_UNITS = 16;

/** A text's dot product with each of some sets of weights. */
export interface DotProducts {
  /** Adds one product to each of `totals`. */
  addTo(totals: Float64Array, text: string): void;
}

export function dotProducts(vectorizer: Vectorizer, weightSets: readonly Float32Array[]): DotProducts {
  const { unit, weighting } = vectorizer.vocabulary;
  if (unit === 'character' && weighting === 'additive') return new ProductsByToken(vectorizer, weightSets);
  return {
    addTo(totals: Float64Array, text: string): void {
      const row = vectorizer.transform(text);
      for (let set = 0; set < weightSets.length; set++) totals[set] += dotRow(row, weightSets[set]);
    },
  };
}

/** Remembers each token's sums, so that a word costs one look-up and not one for each of its n-grams. */
class ProductsByToken implements DotProducts {
  readonly #vectorizer: Vectorizer;
  readonly #weightSets: readonly Float32Array[];
  readonly #spellings = new Uint16Array(SLOT_UNITS << SLOT_BITS);
  /** For each slot, what `Vectorizer.sumToken` gave. */
  readonly #sums: Float64Array;
  readonly #textSums: Float64Array;

  constructor(vectorizer: Vectorizer, weightSets: readonly Float32Array[]) {
    this.#vectorizer = vectorizer;
    this.#weightSets = weightSets;
    this.#textSums = new Float64Array(weightSets.length + 1);
    this.#sums = new Float64Array(this.#textSums.length << SLOT_BITS);
  }

  addTo(totals: Float64Array, text: string): void {
    const tokens = tokenize(text);
    const textSums = this.#textSums.fill(0);
    const width = textSums.length;
    for (let token = 0; token < tokens.count; token++) {
      const slot = Math.imul(tokens.hashes[token], 0x9e3779b1) >>> (32 - SLOT_BITS);
      if (!this.#holds(slot, tokens, token)) this.#remember(slot, tokens, token);
      for (let place = 0; place < width; place++) textSums[place] += this.#sums[slot * width + place];
    }
    const length = Math.sqrt(textSums[width - 1]);
    if (length === 0) return;
    for (let set = 0; set < width - 1; set++) totals[set] += textSums[set] / length;
  }

  /** By spelling, because a crafted token with a common word's hash must not change that word's effect. */
  #holds(slot: number, { text, starts, ends }: Tokens, token: number): boolean {
    let place = slot * SLOT_UNITS;
    if (this.#spellings[place] !== ends[token] - starts[token]) return false;
    for (let at = starts[token]; at < ends[token]; at++) {
      if (this.#spellings[++place] !== text.charCodeAt(at)) return false;
    }
    return true;
  }

  #remember(slot: number, tokens: Tokens, token: number): void {
    this.#sums.set(this.#vectorizer.sumToken(tokens, token, this.#weightSets), slot * this.#textSums.length);
    const start = tokens.starts[token];
    const length = tokens.ends[token] - start;
    const kept = length < SLOT_UNITS ? length : 0;
    this.#spellings[slot * SLOT_UNITS] = kept;
    for (let at = 0; at < kept; at++)
      this.#spellings[slot * SLOT_UNITS + 1 + at] = tokens.text.charCodeAt(start + at);
  }
}
