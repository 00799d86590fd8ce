// VADER (Hutto and Gilbert, 2014) in linear time. Results equal those of the `vader-sentiment` package,
// quirks included, so the order of the floating-point operations below matters.
import { BOOST, IDIOMS, SOFTENING_PAIRS } from './vader-lexicon.js';
import { VaderTokens } from './vader-tokens.js';

export const VADER_CLASSES = ['very negative', 'negative', 'neutral', 'positive', 'very positive'] as const;
export type VaderClass = (typeof VADER_CLASSES)[number];

/** A score must exceed this to be positive, and its negation to escape being negative. */
export const VADER_NEUTRAL_BOUND = 0.25;
const CLASS_BOUNDS = [-0.6, -VADER_NEUTRAL_BOUND, VADER_NEUTRAL_BOUND, 0.6];

const CAPITALS_EMPHASIS = 0.733;
const NEGATION_FACTOR = -0.74;
/** The share of a booster's effect that reaches a word 1, 2 or 3 places on. */
const BOOST_BY_DISTANCE = [0, 1, 0.95, 0.9];
const NORMALISING_ALPHA = 15;
/** Where an idiom may lie around a word, as [first word's offset, length]. The first match counts. */
const IDIOM_PLACES = [
  [0, 3],
  [0, 2],
  [-1, 2],
  [-2, 3],
  [-2, 2],
  [-3, 3],
  [-3, 2],
];
const IDIOM_OPENERS = new Set(IDIOMS.map((idiom) => idiom.words[0]));

export interface VaderValences {
  /** VADER's compound score, from -1 to 1, to four decimals. */
  compound: number;
  /** The summed valences of the positive words, and of the negative words as a positive number. */
  positive: number;
  negative: number;
}

let sharedTokens: VaderTokens | undefined;

export function vaderCompound(text: string): number {
  return vaderValences(text).compound;
}

export function vaderValences(text: string): VaderValences {
  sharedTokens ??= new VaderTokens();
  const tokens = sharedTokens;
  tokens.read(text);
  const contrast = findContrast(tokens);
  let sum = 0;
  let positive = 0;
  for (let index = 0; index < tokens.count; index++) {
    const { rated, boost, word } = tokens.word(index);
    if (!rated || boost !== 0 || (word === 'kind' && tokens.word(index + 1).word === 'of')) continue;
    let valence = valenceInContext(tokens, index);
    if (contrast >= 0) valence *= index < contrast ? 0.5 : 1.5;
    sum += valence;
    if (valence > 0) positive += valence;
  }
  if (sum === 0) return { compound: 0, positive, negative: positive };
  const total = sum + Math.sign(sum) * punctuationEmphasis(tokens);
  const compound = Number((total / Math.sqrt(total * total + NORMALISING_ALPHA)).toFixed(4));
  return { compound: compound || 0, positive, negative: positive - sum };
}

/** The position of a compound score's class in `VADER_CLASSES`. */
export function vaderClassIndex(compound: number): number {
  let index = 0;
  while (index < CLASS_BOUNDS.length && compound > CLASS_BOUNDS[index]) index++;
  return index;
}

export function vaderClass(compound: number): VaderClass {
  return VADER_CLASSES[vaderClassIndex(compound)];
}

/** The position of the first "but", failing that of the first "BUT", or -1. */
function findContrast(tokens: VaderTokens): number {
  let shouted = -1;
  for (let index = 0; index < tokens.count; index++) {
    if (tokens.word(index).word !== 'but') continue;
    if (tokens.typed(index) === 'but') return index;
    if (shouted < 0 && tokens.isCapitalised(index)) shouted = index;
  }
  return shouted;
}

function valenceInContext(tokens: VaderTokens, index: number): number {
  let valence = tokens.word(index).valence;
  if (tokens.isEmphasised(index)) valence += emphasisFor(valence);
  for (let distance = 1; distance <= 3 && distance <= index; distance++) {
    const earlier = tokens.word(index - distance);
    if (earlier.rated) continue;
    if (earlier.boost !== 0) {
      let boost = valence < 0 ? -earlier.boost : earlier.boost;
      if (tokens.isEmphasised(index - distance)) boost += emphasisFor(valence);
      valence += boost * BOOST_BY_DISTANCE[distance];
    }
    valence *= negationFactor(tokens, index, distance);
    if (distance === 3) valence = (idiomValence(tokens, index) ?? valence) - softening(tokens, index);
  }
  if (tokens.word(index - 1).word !== 'least') return valence;
  const beforeLeast = tokens.word(index - 2).word;
  return beforeLeast === 'at' || beforeLeast === 'very' ? valence : valence * NEGATION_FACTOR;
}

function emphasisFor(valence: number): number {
  return valence > 0 ? CAPITALS_EMPHASIS : -CAPITALS_EMPHASIS;
}

/** "Never so good" and "never this good" strengthen, where any other negation reverses. */
function negationFactor(tokens: VaderTokens, index: number, distance: number): number {
  const earlier = index - distance;
  const neverSo =
    distance > 1 && tokens.typed(earlier) === 'never' && isDegreeWord(tokens.typed(earlier + 1));
  if (distance === 2 && neverSo) return 1.5;
  if (distance === 3 && (neverSo || isDegreeWord(tokens.typed(index - 1)))) return 1.25;
  return tokens.negates(earlier) ? NEGATION_FACTOR : 1;
}

function isDegreeWord(word: string): boolean {
  return word === 'so' || word === 'this';
}

function idiomValence(tokens: VaderTokens, index: number): number | undefined {
  for (const place of IDIOM_PLACES) {
    const first = index + place[0];
    if (!IDIOM_OPENERS.has(tokens.typed(first))) continue;
    for (const { words, valence } of IDIOMS) {
      if (words.length === place[1] && readsAt(tokens, first, words)) return valence;
    }
  }
  return undefined;
}

function softening(tokens: VaderTokens, index: number): number {
  for (const pair of SOFTENING_PAIRS) {
    if (readsAt(tokens, index - 3, pair) || readsAt(tokens, index - 2, pair)) return BOOST;
  }
  return 0;
}

function readsAt(tokens: VaderTokens, first: number, words: readonly string[]): boolean {
  for (let offset = 0; offset < words.length; offset++) {
    if (tokens.typed(first + offset) !== words[offset]) return false;
  }
  return true;
}

function punctuationEmphasis({ exclamationMarks, questionMarks }: VaderTokens): number {
  const questioning = questionMarks > 3 ? 0.96 : questionMarks * 0.18;
  return Math.min(exclamationMarks, 4) * 0.292 + (questionMarks > 1 ? questioning : 0);
}
