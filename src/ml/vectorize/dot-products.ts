import { tokenize } from '../../text/tokens.js';
import { dotRow } from '../linear/sparse.js';
import type { Vectorizer } from './vectorizer.js';

/** About 7 MB. When it is full it starts again, and the common tokens are back within a few texts. */
const MAX_REMEMBERED_TOKENS = 50_000;
/** V8 keeps a longer slice as a view of its whole text, which remembering it would then keep alive. */
const MAX_REMEMBERED_LENGTH = 12;

/** A text's dot product with each of some sets of weights. */
export type DotProducts = (text: string) => number[];

export function dotProducts(vectorizer: Vectorizer, weightSets: readonly Float32Array[]): DotProducts {
  const { unit, weighting } = vectorizer.vocabulary;
  if (unit === 'character' && weighting === 'additive') return dotProductsByToken(vectorizer, weightSets);
  return (text) => {
    const row = vectorizer.transform(text);
    return weightSets.map((weights) => dotRow(row, weights));
  };
}

/** Works out each distinct token once, so that a word costs one look-up and not one for each of its n-grams. */
function dotProductsByToken(vectorizer: Vectorizer, weightSets: readonly Float32Array[]): DotProducts {
  const remembered = new Map<string, number[]>();
  return (text) => {
    const tokens = tokenize(text);
    const totals = weightSets.map(() => 0);
    let squares = 0;
    for (let index = 0; index < tokens.count; index++) {
      const token = tokens.token(index);
      let sums = remembered.get(token);
      if (sums === undefined) {
        sums = vectorizer.sumToken(tokens, index, weightSets);
        if (remembered.size === MAX_REMEMBERED_TOKENS) remembered.clear();
        if (token.length <= MAX_REMEMBERED_LENGTH) remembered.set(token, sums);
      }
      for (let set = 0; set < totals.length; set++) totals[set] += sums[set];
      squares += sums[totals.length];
    }
    return totals.map((total) => (squares > 0 ? total / Math.sqrt(squares) : 0));
  };
}
