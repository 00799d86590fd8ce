import { dotRow } from '../ml/linear/sparse.js';
import type { Subject } from './subject.js';
import { type Block, byBlock, type Terms } from './terms.js';

export interface Regression {
  target: 'standing' | 'downvoted';
  /** The blocks that it reads, each with its L2 penalty. */
  penalties: Partial<Record<Block, number>>;
}

/** The ridge regressions whose parts the trees read as features. */
export const REGRESSIONS = {
  alone: { target: 'standing', penalties: { words: 6, localWords: 15, subreddit: 5 } },
  placed: {
    target: 'standing',
    penalties: { words: 6, companion: 40, subreddit: 5, author: 16, parentAuthor: 36, setting: 5 },
  },
  risk: {
    target: 'downvoted',
    penalties: { words: 10, subreddit: 5, author: 20, parentAuthor: 40, setting: 5 },
  },
} satisfies Record<string, Regression>;
export type RegressionName = keyof typeof REGRESSIONS;

/** An effect is the part of one regression's prediction that comes from one block. */
export const EFFECTS = {
  words: ['alone', 'words'],
  localWords: ['alone', 'localWords'],
  subreddit: ['alone', 'subreddit'],
  placedWords: ['placed', 'words'],
  companion: ['placed', 'companion'],
  author: ['placed', 'author'],
  parentAuthor: ['placed', 'parentAuthor'],
  wordsRisk: ['risk', 'words'],
  authorRisk: ['risk', 'author'],
  parentAuthorRisk: ['risk', 'parentAuthor'],
} as const satisfies Record<string, [RegressionName, Block]>;
export type EffectName = keyof typeof EFFECTS;
export const EFFECT_NAMES = Object.keys(EFFECTS) as EffectName[];

export type Effects = Record<EffectName, number>;
/** Each effect's weights, one for each column of its block. */
export type EffectWeights = Record<EffectName, Float32Array>;

export function byEffect<Value>(make: (name: EffectName) => Value): Record<EffectName, Value> {
  const values = {} as Record<EffectName, Value>;
  for (const name of EFFECT_NAMES) values[name] = make(name);
  return values;
}

const NO_EFFECTS = byEffect(() => 0);
const EFFECTS_OF_BLOCK = byBlock((block) => EFFECT_NAMES.filter((name) => EFFECTS[name][1] === block));

export function measureEffects(terms: Terms, weights: EffectWeights, subject: Subject): Effects {
  const effects = { ...NO_EFFECTS };
  terms.read(subject, (block, row) => {
    if (row.length === 0) return;
    for (const name of EFFECTS_OF_BLOCK[block]) effects[name] = dotRow(row, weights[name]);
  });
  return effects;
}
