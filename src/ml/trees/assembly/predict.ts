// Walks trees without branching on the data, several at a time, so that the processor overlaps their
// loads. A row is first turned into integer keys, three a feature: the value with missing as lowest,
// the value with missing as highest, and its category's bin. A node names the key that it tests.
import { categoryBin, hasBin } from './category';

const KEYS_BYTES_PER_FEATURE: usize = 16;
const CATEGORY_KEY: usize = 8;
const NODE_BYTES: usize = 16;
/** Walks that advance together. */
const LANES: usize = 8;

@unmanaged
class Node {
  /** A greater key goes right. For a categorical split, the address of the set that goes right. */
  threshold: i32;
  /** The offset of its key within a row's keys. */
  key: usize;
  /** The right child follows the left. A leaf is its own left child, and nothing goes right of it. */
  left: usize;
  value: f32;
}

@unmanaged
class Tree {
  root: usize;
  depth: i32;
}

let columns: usize = 0;
let trees: usize = 0;
let treesEnd: usize = 0;

/** The number of trees must be a multiple of `LANES`. */
export function setModel(columnCount: usize, firstTree: usize, treeCount: usize): void {
  columns = columnCount;
  trees = firstTree;
  treesEnd = firstTree + treeCount * offsetof<Tree>();
}

/** An integer that orders as the float does. */
export function orderKey(value: f32): i32 {
  const bits = reinterpret<i32>(value);
  return bits < 0 ? i32.MIN_VALUE - bits : bits;
}

/** The sum of the leaves that one row reaches. */
export function sumRow(values: usize, keys: usize, cursors: usize): f64 {
  makeKeys(values, 1, keys);
  let sum: f64 = 0;
  for (let group = trees; group < treesEnd; group += LANES * offsetof<Tree>()) {
    for (let level = startGroup(group, cursors); level > 0; level--) {
      for (let cursor = cursors; cursor < cursors + 4 * LANES; cursor += 4) {
        store<usize>(cursor, inline.always(step(load<usize>(cursor), keys)));
      }
    }
    for (let cursor = cursors; cursor < cursors + 4 * LANES; cursor += 4) sum += valueAt(load<usize>(cursor));
  }
  return sum;
}

/** The same, and adds each step's change of value to `effects`: an f64 at the offset of the key tested. */
export function explainRow(values: usize, keys: usize, cursors: usize, effects: usize): f64 {
  makeKeys(values, 1, keys);
  let sum: f64 = 0;
  for (let group = trees; group < treesEnd; group += LANES * offsetof<Tree>()) {
    for (let level = startGroup(group, cursors); level > 0; level--) {
      for (let cursor = cursors; cursor < cursors + 4 * LANES; cursor += 4) {
        const node = load<usize>(cursor);
        const child = inline.always(step(node, keys));
        const effect = effects + (changetype<Node>(node).key >> 4) * 8;
        store<f64>(effect, load<f64>(effect) + (valueAt(child) - valueAt(node)));
        store<usize>(cursor, child);
      }
    }
    for (let cursor = cursors; cursor < cursors + 4 * LANES; cursor += 4) sum += valueAt(load<usize>(cursor));
  }
  return sum;
}

/** `sumRow` for a block of rows, a tree at a time so that it stays in cache. It rounds `rows` up to 4. */
export function sumRows(values: usize, rows: usize, keys: usize, sums: usize): void {
  const stride = columns * KEYS_BYTES_PER_FEATURE;
  const sumsEnd = sums + rows * 8;
  makeKeys(values, (rows + 3) & ~3, keys);
  memory.fill(sums, 0, rows * 8);
  for (let address = trees; address < treesEnd; address += offsetof<Tree>()) {
    const tree = changetype<Tree>(address);
    for (let sum = sums, own = keys; sum < sumsEnd; sum += 32, own += 4 * stride) {
      let first = tree.root;
      let second = first;
      let third = first;
      let fourth = first;
      for (let level = tree.depth; level > 0; level--) {
        first = inline.always(step(first, own));
        second = inline.always(step(second, own + stride));
        third = inline.always(step(third, own + 2 * stride));
        fourth = inline.always(step(fourth, own + 3 * stride));
      }
      store<f64>(sum, load<f64>(sum) + valueAt(first));
      store<f64>(sum, load<f64>(sum, 8) + valueAt(second), 8);
      store<f64>(sum, load<f64>(sum, 16) + valueAt(third), 16);
      store<f64>(sum, load<f64>(sum, 24) + valueAt(fourth), 24);
    }
  }
}

function makeKeys(values: usize, rows: usize, keys: usize): void {
  const end = values + rows * columns * 4;
  for (let from = values, to = keys; from < end; from += 4, to += KEYS_BYTES_PER_FEATURE) {
    const value = load<f32>(from);
    const key = orderKey(value);
    store<i32>(to, select<i32>(i32.MIN_VALUE, key, isNaN<f32>(value)));
    store<i32>(to, select<i32>(i32.MAX_VALUE, key, isNaN<f32>(value)), 4);
    store<i32>(to, categoryBin(value), CATEGORY_KEY);
  }
}

/** Puts a cursor on each root, and returns the greatest depth. */
function startGroup(group: usize, cursors: usize): i32 {
  let depth = 0;
  for (let lane: usize = 0; lane < LANES; lane++) {
    const tree = changetype<Tree>(group + lane * offsetof<Tree>());
    store<usize>(cursors + 4 * lane, tree.root);
    depth = max(depth, tree.depth);
  }
  return depth;
}

function step(address: usize, keys: usize): usize {
  const node = changetype<Node>(address);
  const offset = node.key;
  const key = load<i32>(keys + offset);
  const goesRight = offset & CATEGORY_KEY ? hasBin(node.threshold, key) : i32(key > node.threshold);
  return node.left + usize(goesRight) * NODE_BYTES;
}

function valueAt(address: usize): f64 {
  return changetype<Node>(address).value;
}
