import { ExplainedError } from '../../errors.js';

/** About 100 MB, which every API process would have to hold. */
const MAX_NODES = 5_000_000;

/** A numeric split sends a value left if it is at most the threshold. */
export const NodeKind = { leaf: 0, missingLeft: 1, missingRight: 2, categories: 3 } as const;
export const CATEGORY_SET_WORDS = 8;

/**
 * Trees one after another. Within a tree the nodes are in level order, so the children of its k-th
 * split (from 0) are its nodes 2k + 1 and 2k + 2, and no links need be stored.
 */
export interface Trees {
  /** The number of nodes in each tree. The arrays below have one item a node. */
  treeSizes: Uint32Array;
  kinds: Uint8Array;
  features: Uint16Array;
  thresholds: Float32Array;
  /** What a leaf adds to the margin. For a split, the weighted mean of the leaves below it. */
  values: Float32Array;
  /** How much the split lowered the training loss. */
  gains: Float32Array;
  /** The weight of the training rows that reached the node. */
  weights: Float32Array;
  /** 256 bits for each categorical split, in order. A set bit goes right: bit 0 is missing, bit c + 1 is code c. */
  categorySets: Uint32Array;
}

/** The stored form of every algorithm's result. It predicts link(base + the leaves that a row reaches). */
export interface Ensemble extends Trees {
  columns: number;
  base: number;
  /** `probability` is the identity, held within 0 to 1. */
  link: 'identity' | 'logistic' | 'probability';
}

export function checkNodeCount(nodes: number): void {
  if (nodes <= MAX_NODES) return;
  throw new ExplainedError(
    `The trees would have over ${MAX_NODES.toLocaleString('en')} nodes. Lower numTrees or maxDepth, or use larger leaves.`,
  );
}

export function joinTrees(parts: Trees[]): Trees {
  const join = <Name extends keyof Trees>(
    name: Name,
    Type: new (length: number) => Trees[Name],
  ): Trees[Name] => {
    const joined = new Type(parts.reduce((length, part) => length + part[name].length, 0));
    let offset = 0;
    for (const part of parts) {
      joined.set(part[name], offset);
      offset += part[name].length;
    }
    return joined;
  };
  return {
    treeSizes: join('treeSizes', Uint32Array),
    kinds: join('kinds', Uint8Array),
    features: join('features', Uint16Array),
    thresholds: join('thresholds', Float32Array),
    values: join('values', Float32Array),
    gains: join('gains', Float32Array),
    weights: join('weights', Float32Array),
    categorySets: join('categorySets', Uint32Array),
  };
}

/** The links that the stored form leaves out, as indexes into its arrays. */
export interface Links {
  roots: Uint32Array;
  /** For each node; the right child follows the left. A leaf is its own left child. */
  leftChildren: Uint32Array;
  /** For each categorical split, the first word of its set. */
  setStarts: Uint32Array;
}

/** Throws if the arrays do not describe whole trees. */
export function linkNodes(ensemble: Ensemble): Links {
  const { treeSizes, kinds, features, thresholds, values, categorySets, columns } = ensemble;
  const roots = new Uint32Array(treeSizes.length);
  const leftChildren = new Uint32Array(kinds.length);
  const setStarts = new Uint32Array(kinds.length);
  let node = 0;
  let nextSet = 0;
  treeSizes.forEach((size, tree) => {
    roots[tree] = node;
    for (let nextChild = node + 1; node < nextChild; node++) {
      if (
        !(kinds[node] <= NodeKind.categories && features[node] < columns && Number.isFinite(values[node]))
      ) {
        throw new RangeError(`Node ${node} of the trees is malformed`);
      }
      leftChildren[node] = kinds[node] === NodeKind.leaf ? node : nextChild;
      if (kinds[node] !== NodeKind.leaf) nextChild += 2;
      setStarts[node] = nextSet;
      if (kinds[node] === NodeKind.categories) nextSet += CATEGORY_SET_WORDS;
    }
    if (node - roots[tree] !== size) throw new RangeError(`Tree ${tree} does not have its ${size} nodes`);
  });
  if (node !== kinds.length || node !== thresholds.length || nextSet !== categorySets.length) {
    throw new RangeError("The lengths of the trees' arrays disagree");
  }
  return { roots, leftChildren, setStarts };
}

/** Each feature's share of the gain of all splits. All 0 if there is no split. */
export function featureImportance({ columns, features, gains }: Ensemble): Float64Array {
  const sums = new Float64Array(columns);
  for (let node = 0; node < gains.length; node++) sums[features[node]] += gains[node];
  const total = sums.reduce((sum, gain) => sum + gain, 0);
  return total > 0 ? sums.map((gain) => gain / total) : sums;
}
