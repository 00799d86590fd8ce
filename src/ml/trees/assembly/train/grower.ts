// Grows one tree. All threads split the few large nodes together; then each takes whole subtrees and
// grows them depth first, with no more waiting on one another.
import { fillHistogram, fillHistogramTogether, subtractHistogram } from './histogram';
import { setLeafValue } from './leaves';
import { allocate, allocateItems, Items } from './memory';
import { addChildren, Node } from './node';
import { partition, partitionTogether } from './partition';
import { histogramBytes } from './slots';
import { findSplit, maySplit } from './splitting';
import { parallel, scratch } from './threads';
import { CHUNK_ROWS, work } from './workspace';

/** No subtree should hold more than 1 / (this × threads) of the rows, or one thread finishes late. */
const SUBTREES_PER_THREAD: i32 = 2;
/** Bounds the histograms held for waiting subtrees when a tree is lopsided. */
const MAX_SHARED_SPLITS_PER_THREAD: i32 = 8;

/** Nodes that have a histogram and a split but no children yet, largest first. */
@unmanaged
export class Frontier {
  nodes: Items<Node>;
  count: i32;
  histograms: usize;

  add(node: Node): void {
    if (node.isLeaf) return;
    let place = this.count++;
    for (; place > 0 && this.nodes[place - 1].size < node.size; place--)
      this.nodes[place] = this.nodes[place - 1];
    this.nodes[place] = node;
  }

  takeLargest(): Node {
    const largest = this.nodes[0];
    this.count--;
    for (let place = 0; place < this.count; place++) this.nodes[place] = this.nodes[place + 1];
    return largest;
  }
}

export function allocateFrontier(): Frontier {
  const capacity = MAX_SHARED_SPLITS_PER_THREAD * work.threads + 1;
  const frontier = changetype<Frontier>(allocate(1, offsetof<Frontier>()));
  frontier.nodes = allocateItems<Node>(capacity);
  frontier.histograms = allocate(capacity, histogramBytes());
  return frontier;
}

export function growFromRoot(frontier: Frontier): void {
  const root = work.root;
  root.histogram = frontier.histograms;
  if (maySplit(root)) fillHistogramTogether(root);
  decide(root);
  frontier.count = 0;
  frontier.add(root);

  const largeSize = max(root.size / (SUBTREES_PER_THREAD * work.threads), CHUNK_ROWS);
  const maxSplits = work.threads > 1 ? MAX_SHARED_SPLITS_PER_THREAD * work.threads : 0;
  for (
    let split = 1;
    split <= maxSplits && frontier.count > 0 && frontier.nodes[0].size > largeSize;
    split++
  ) {
    const node = frontier.takeLargest();
    expand(node, frontier.histograms + usize(split) * histogramBytes(), true);
    frontier.add(node.left);
    frontier.add(node.right);
  }
  parallel<Frontier>(growWaitingSubtree, frontier.count, frontier);
}

function growWaitingSubtree(index: i32, frontier: Frontier): void {
  growSubtree(frontier.nodes[index], scratch().histograms);
}

function growSubtree(node: Node, freeHistograms: usize): void {
  if (node.isLeaf) return;
  expand(node, freeHistograms, false);
  growSubtree(node.left, freeHistograms + histogramBytes());
  growSubtree(node.right, freeHistograms + histogramBytes());
}

/** Makes a node's children and decides on each. Only the smaller one's rows are summed. */
function expand(node: Node, freeHistogram: usize, together: bool): void {
  // The last level's values follow from its totals, so its rows need not be told apart.
  const needsRows = node.depth + 1 < work.maxDepth;
  let lefts = 0;
  if (needsRows && together) lefts = partitionTogether(node);
  else if (needsRows)
    lefts = partition(node, work.sample.from(node.begin), node.size, work.spareSample.from(node.begin));
  addChildren(work.root, node, node.begin + lefts);

  const smaller = node.left.size <= node.right.size ? node.left : node.right;
  const larger = smaller === node.left ? node.right : node.left;
  smaller.histogram = freeHistogram;
  larger.histogram = node.histogram;
  if (maySplit(smaller) || maySplit(larger)) {
    if (together) fillHistogramTogether(smaller);
    else fillHistogram(smaller);
    subtractHistogram(larger.histogram, smaller.histogram);
  }
  decide(smaller);
  decide(larger);
}

function decide(node: Node): void {
  if (maySplit(node)) findSplit(node);
  if (node.isLeaf) setLeafValue(node);
}
