import type { Effects } from '../../../features/effects.js';
import type { Example } from '../../../features/example.js';
import { hashName } from '../../../features/hash-name.js';
import type { Clues, Knowledge } from '../../../features/knowledge.js';
import { FeatureSet } from '../../../features/topic.js';
import { Random } from '../../../ml/random.js';
import type { Dataset } from '../../../ml/trees/dataset.js';
import type { Hidden, View } from '../views.js';

/** A view's features for some rows. */
export interface Features extends Omit<Dataset, 'target'> {
  names: string[];
}

export function buildMatrix(view: View, rows: number, cluesAt: (row: number) => Clues): Features {
  const features = new FeatureSet(view.topics, view.columns);
  const { names, categorical } = features;
  const values = new Float32Array(rows * names.length);
  for (let row = 0; row < rows; row++) features.write(cluesAt(row), values, row * names.length);
  return { names, rows, columns: names.length, categorical, values };
}

/** A row's clues, with some facts hidden as a caller might leave them out. The row's id decides which. */
export function trainingClues(
  knowledge: Knowledge,
  { id, subject }: Example,
  effects: Effects,
  hidden: Hidden,
): Clues {
  const random = new Random(hashName(id));
  let shown = subject;
  let shownEffects = effects;
  if (random.next() < (hidden.author ?? 0)) shown = { ...shown, author: null, signed: false };
  if (random.next() < (hidden.subreddit ?? 0)) {
    shown = { ...shown, subreddit: null };
    shownEffects = { ...shownEffects, localWords: 0 };
  }
  if (random.next() < (hidden.parent ?? 0)) {
    shown = { ...shown, situation: shown.situation.withoutParent() };
    shownEffects = { ...shownEffects, parentAuthor: 0, parentAuthorRisk: 0 };
  }
  return knowledge.cluesOf(shown, shownEffects);
}
