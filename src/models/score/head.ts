import type { Clues } from '../../features/knowledge.js';
import type { Subject } from '../../features/subject.js';
import { FeatureSet } from '../../features/topic.js';
import type { View } from './views.js';

/** What every model stores for one of its views. */
export interface HeadData {
  view: string;
  columns: string[];
}

/** The part of a model that serves one view. */
export class Head {
  readonly view: View;
  readonly features: FeatureSet;
  readonly #row: Float32Array;

  constructor(views: readonly View[], { view, columns }: HeadData) {
    const found = views.find(({ name }) => name === view);
    if (!found) throw new Error(`It has the view "${view}", which this version of Karmacast does not know.`);
    this.view = found;
    this.features = new FeatureSet(found.topics, columns);
    this.#row = new Float32Array(columns.length);
  }

  /** The row is overwritten by the next call. */
  rowOf(clues: Clues): Float32Array {
    this.features.write(clues, this.#row);
    return this.#row;
  }
}

/** A model's last view fits every subject. */
export function headFor<Item extends Head>(heads: readonly Item[], subject: Subject): Item {
  return heads.find(({ view }) => view.fits(subject)) as Item;
}
