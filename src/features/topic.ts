import type { Clues } from './knowledge.js';

const CATEGORICAL_COLUMNS = new Set(['subreddit']);

/** A number for the trees. NaN is "unknown". */
export type Column = (clues: Clues) => number;

/** Related features, which explain a prediction together in one sentence. */
export interface Topic {
  /** The `feature` of a reason. */
  name: string;
  /** Stored models name their columns, so a column must keep its name and meaning. */
  columns: Record<string, Column>;
  /** `effect` is what the topic added to this prediction. Null if there is nothing true to say. */
  describe(clues: Clues, effect: number): string | null;
}

/** The columns of one matrix, in order. */
export class FeatureSet {
  readonly names: string[];
  /** Each column's topic. */
  readonly topics: Topic[];
  readonly categorical: number[];
  readonly #columns: Column[];

  /** With `names`, only those columns of the topics, so that a stored model keeps the ones it learned. */
  constructor(
    topics: readonly Topic[],
    names: readonly string[] = topics.flatMap(({ columns }) => Object.keys(columns)),
  ) {
    this.names = [...names];
    this.topics = names.map((name) => {
      const topic = topics.find(({ columns }) => Object.hasOwn(columns, name));
      if (!topic)
        throw new Error(`It needs the feature "${name}", which this version of Karmacast does not have.`);
      return topic;
    });
    this.categorical = names.flatMap((name, column) => (CATEGORICAL_COLUMNS.has(name) ? [column] : []));
    this.#columns = names.map((name, column) => this.topics[column].columns[name]);
  }

  /** Writes one row, starting at `offset`. */
  write(clues: Clues, values: Float32Array, offset: number = 0): void {
    const columns = this.#columns;
    for (let column = 0; column < columns.length; column++) {
      const value = columns[column](clues);
      // A share of nothing is unknown.
      values[offset + column] = Number.isFinite(value) ? value : Number.NaN;
    }
  }
}
