// Adds the new tree to each row's margin, whether or not it was sampled. A thread takes a chunk of
// neighbouring rows down the whole tree, so no two write to one cache line.
import { Items } from './memory';
import { Node } from './node';
import { partition } from './partition';
import { parallel, scratch } from './threads';
import { CHUNK_ROWS, chunkEnd, chunksOf, Loss, work } from './workspace';

/** Returns the weighted sum of the validation rows' losses. `losses` has room for a number a chunk. */
export function updateMargins(losses: Items<f64>): f64 {
  const chunks = chunksOf(work.rows);
  parallel<Items<f64>>(updateChunk, chunks, losses);
  let sum: f64 = 0;
  for (let chunk = 0; chunk < chunks; chunk++) sum += losses[chunk];
  return sum;
}

function updateChunk(chunk: i32, losses: Items<f64>): void {
  const begin = chunk * CHUNK_ROWS;
  const end = chunkEnd(chunk, work.rows);
  const rows = scratch().rows;
  for (let row = begin; row < end; row++) rows[row - begin] = row;
  descend(work.root, rows, end - begin);

  let sum: f64 = 0;
  for (let row = max(begin, work.trainRows); row < end; row++) {
    sum += work.weights[row] * lossOf(work.margins[row], work.targets[row]);
  }
  losses[chunk] = sum;
}

function descend(node: Node, rows: Items<i32>, count: i32): void {
  if (count === 0) return;
  if (node.isLeaf) {
    const margins = work.margins;
    const value = node.value;
    for (let index = 0; index < count; index++) margins[rows[index]] += value;
    return;
  }
  const lefts = partition(node, rows, count, scratch().spareRows);
  descend(node.left, rows, lefts);
  descend(node.right, rows.from(lefts), count - lefts);
}

function lossOf(margin: f32, target: f32): f64 {
  if (work.loss === Loss.Logistic)
    return max(margin, 0) - margin * target + Mathf.log(1 + Mathf.exp(-abs(margin)));
  const error = f64(target) - margin;
  return error * error;
}
