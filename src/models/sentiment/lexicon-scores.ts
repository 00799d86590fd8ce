import type { WordEffect } from '../../ml/vectorize/vectorizer.js';
import { afinnScore } from '../../text/afinn.js';
import { tokenize } from '../../text/tokens.js';
import { vaderCompound, vaderValences } from '../../text/vader.js';

/** Where each kind of score stands in `lexiconScores`. The rest describe the text's style. */
const POSITIVE_SCORES = [0, 1, 2];
const NEGATIVE_SCORES = [3, 4, 5];

/**
 * What sanitising drops or the n-grams dilute: a question, an exclamation, a quoted line, quotation marks, a link,
 * several lines, emphasis, shouting, a lower-case start and an ellipsis.
 */
const STYLE_MARKS = [/\?/, /!/, /^ *>/m, /["“]/, /http/, /\n/, /\*/, /[A-Z]{4}/, /^[a-z]/, /\.\.\./];

/** What the word lists and the text's style say, each of about unit size. Stored weights follow this order. */
export function lexiconScores(text: string): number[] {
  const { compound, positive, negative } = vaderValences(text);
  const afinn = afinnScore(text);
  return [
    Math.max(compound, 0),
    dampen(positive),
    dampen(afinn),
    Math.max(-compound, 0),
    dampen(negative),
    dampen(-afinn),
    // Zero at about 50 characters.
    dampen(text.length) - 2,
    ...STYLE_MARKS.map((mark) => Number(mark.test(text))),
  ];
}

/** Each word that VADER rates, with its rating. */
export function ratedWords(text: string): WordEffect[] {
  const tokens = tokenize(text);
  const words = Array.from({ length: tokens.count }, (_, index) => tokens.token(index));
  return words.map((word) => ({ word, effect: vaderCompound(word) })).filter(({ effect }) => effect !== 0);
}

/** Shares the positive scores' effect among the positive words, by their ratings, and likewise the negative. */
export function lexiconWordEffects(text: string, weights: ArrayLike<number>): WordEffect[] {
  const scores = lexiconScores(text);
  const rated = ratedWords(text);
  return [POSITIVE_SCORES, NEGATIVE_SCORES].flatMap((places) => {
    const total = places.reduce((sum, place) => sum + scores[place] * weights[place], 0);
    const words = rated.filter(({ effect }) => effect > 0 === (places === POSITIVE_SCORES));
    const ratings = words.reduce((sum, { effect }) => sum + effect, 0);
    return words.map(({ word, effect }) => ({ word, effect: (total * effect) / ratings }));
  });
}

function dampen(sum: number): number {
  return sum > 0 ? Math.log1p(sum) / 2 : 0;
}
