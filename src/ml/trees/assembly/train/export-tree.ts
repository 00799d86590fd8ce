// Writes the grown tree in the flat form of ../../ensemble.ts, level by level.
import { Items } from './memory';
import { CATEGORY_SET_BYTES, Node } from './node';
import { hessianOf } from './pair';
import { BINS, work } from './workspace';

const LEAF: u8 = 0;
const MISSING_LEFT: u8 = 1;
const MISSING_RIGHT: u8 = 2;
const CATEGORIES: u8 = 3;

/** Returns the number of nodes. Each array has room for the largest tree. */
export function exportTree(
  queue: Items<Node>,
  kinds: Items<u8>,
  features: Items<u16>,
  thresholds: Items<f32>,
  values: Items<f32>,
  gains: Items<f32>,
  weights: Items<f32>,
  categorySets: usize,
): i32 {
  averageLeaves(work.root);
  let nextSet = categorySets;
  let count = 1;
  queue[0] = work.root;
  for (let index = 0; index < count; index++) {
    const node = queue[index];
    const kind = kindOf(node);
    kinds[index] = kind;
    features[index] = u16(max(node.column, 0));
    thresholds[index] =
      kind === LEAF || kind === CATEGORIES ? 0 : work.cuts[node.column * BINS + node.lastLeftBin - 1];
    values[index] = node.value;
    gains[index] = kind === LEAF ? 0 : node.gain;
    weights[index] = f32(hessianOf(node.total) * work.hessianUnit);
    if (kind === LEAF) continue;
    queue[count++] = node.left;
    queue[count++] = node.right;
    if (kind !== CATEGORIES) continue;
    v128.store(nextSet, node.rightBinsLow);
    v128.store(nextSet, node.rightBinsHigh, 16);
    nextSet += CATEGORY_SET_BYTES;
  }
  return count;
}

function kindOf(node: Node): u8 {
  if (node.isLeaf) return LEAF;
  if (work.isCategorical[node.column]) return CATEGORIES;
  return node.missingGoesLeft ? MISSING_LEFT : MISSING_RIGHT;
}

/** Gives each split the weighted mean of the leaves below it. */
function averageLeaves(node: Node): f64 {
  if (node.isLeaf) return node.value;
  const leftShare = f64(hessianOf(node.leftTotal)) / hessianOf(node.total);
  const mean = leftShare * averageLeaves(node.left) + (1 - leftShare) * averageLeaves(node.right);
  node.value = f32(mean);
  return mean;
}
