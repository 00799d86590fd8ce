import { sigmoid } from '../../ml/linear/losses.js';
import { type DotProducts, dotProducts } from '../../ml/vectorize/dot-products.js';
import type { Vocabulary } from '../../ml/vectorize/fit-vocabulary.js';
import { sumByWord, Vectorizer, type WordEffect } from '../../ml/vectorize/vectorizer.js';
import { lexiconScores, lexiconWordEffects } from './lexicon-scores.js';

/** Each side is its own classifier against the rest, so a text can be both or neither. */
export const SIDES = ['positive', 'negative'] as const;
export type Side = (typeof SIDES)[number];
export type BySide<Value> = Record<Side, Value>;

export function bySide<Value>(make: (side: Side) => Value): BySide<Value> {
  return { positive: make('positive'), negative: make('negative') };
}

/** Every algorithm ends as this: its learners and their calibration, folded into one set of log-odds weights. */
export interface Classifier {
  /** For each vocabulary, a weight for each of its columns. */
  ngramWeights: Float32Array[];
  /** For each of `lexiconScores`, or empty. */
  lexiconWeights: number[];
  intercept: number;
  /** A probability at or above this gives the label. */
  threshold: number;
}

export interface SentimentPayload extends BySide<Classifier> {
  vocabularies: Vocabulary[];
}

export class SentimentModel {
  readonly thresholds: BySide<number>;
  readonly #classifiers: BySide<Classifier>;
  readonly #vectorizers: Vectorizer[];
  readonly #dotProducts: DotProducts[];

  constructor({ vocabularies, positive, negative }: SentimentPayload) {
    this.thresholds = { positive: positive.threshold, negative: negative.threshold };
    this.#classifiers = { positive, negative };
    this.#vectorizers = vocabularies.map((vocabulary) => new Vectorizer(vocabulary));
    this.#dotProducts = this.#vectorizers.map((vectorizer, block) =>
      dotProducts(vectorizer, [positive.ngramWeights[block], negative.ngramWeights[block]]),
    );
  }

  probabilities(text: string): BySide<number> {
    const { positive, negative } = this.#classifiers;
    let positiveMargin = positive.intercept;
    let negativeMargin = negative.intercept;
    for (const dotsOf of this.#dotProducts) {
      const dots = dotsOf(text);
      positiveMargin += dots[0];
      negativeMargin += dots[1];
    }
    const scores = positive.lexiconWeights.length > 0 ? lexiconScores(text) : [];
    for (let place = 0; place < scores.length; place++) {
      positiveMargin += scores[place] * positive.lexiconWeights[place];
      negativeMargin += scores[place] * negative.lexiconWeights[place];
    }
    return { positive: sigmoid(positiveMargin), negative: sigmoid(negativeMargin) };
  }

  /** What each word adds to the side's log-odds, strongest first. */
  wordEffects(text: string, side: Side): WordEffect[] {
    const { ngramWeights, lexiconWeights } = this.#classifiers[side];
    return sumByWord([
      ...this.#vectorizers.flatMap((vectorizer, block) => vectorizer.wordEffects(text, ngramWeights[block])),
      ...(lexiconWeights.length > 0 ? lexiconWordEffects(text, lexiconWeights) : []),
    ]);
  }
}
