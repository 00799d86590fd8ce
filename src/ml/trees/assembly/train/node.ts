import { allocate, CACHE_LINE_BYTES } from './memory';
import { draw } from './random';

export const CATEGORY_SET_BYTES: usize = 32;
const NODE_BYTES: usize = 2 * CACHE_LINE_BYTES;

/** A node of the tree being grown. export-tree.ts turns these into the flat form for predicting. */
@unmanaged
export class Node {
  /** Bit b is set if bin b goes right. Only for a categorical split. */
  rightBinsLow: v128;
  rightBinsHigh: v128;
  /** The sum of its rows' pairs, and of those that its split sends left. */
  total: i64;
  leftTotal: i64;
  /** Its stretch of the sample. */
  begin: i32;
  end: i32;
  depth: i32;
  /** Follows from its path, and so not from the order in which threads reach it. */
  seed: u32;
  histogram: usize;
  /** Negative for a leaf. */
  column: i32;
  /** The last bin to go left, and where bin 0 goes. Only for a numeric split. */
  lastLeftBin: i32;
  missingGoesLeft: bool;
  gain: f32;
  value: f32;
  left: Node;
  right: Node;

  @inline
  get size(): i32 {
    return this.end - this.begin;
  }

  @inline
  get isLeaf(): bool {
    return this.column < 0;
  }
}

/** Room for `capacity` nodes, after a header that counts the bytes in use. */
export function allocateNodes(capacity: i32): Node {
  return changetype<Node>(allocate(capacity + 1, NODE_BYTES) + NODE_BYTES);
}

/** Drops the last tree, and starts one whose root holds the sample's first `size` rows. */
export function resetRoot(root: Node, size: i32, total: i64, seed: u32): void {
  atomic.store<usize>(changetype<usize>(root) - NODE_BYTES, NODE_BYTES);
  startNode(root, 0, size, total, 0, seed);
}

/** The sample's rows before `middle` go left. Any thread may call this. */
export function addChildren(root: Node, parent: Node, middle: i32): void {
  const base = changetype<usize>(root);
  const address = base + atomic.add<usize>(base - NODE_BYTES, 2 * NODE_BYTES);
  const depth = parent.depth + 1;
  parent.left = changetype<Node>(address);
  parent.right = changetype<Node>(address + NODE_BYTES);
  startNode(parent.left, parent.begin, middle, parent.leftTotal, depth, draw(parent.seed, -2));
  startNode(parent.right, middle, parent.end, parent.total - parent.leftTotal, depth, draw(parent.seed, -3));
}

function startNode(node: Node, begin: i32, end: i32, total: i64, depth: i32, seed: u32): void {
  node.begin = begin;
  node.end = end;
  node.total = total;
  node.depth = depth;
  node.seed = seed;
  node.column = -1;
}
