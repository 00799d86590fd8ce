// Sends a node's rows to its children. Each side keeps its order, so that memory is read forwards.
import { hasBin } from '../category';
import { copyRows, Items } from './memory';
import { Node } from './node';
import { parallel } from './threads';
import { CHUNK_ROWS, chunkEnd, chunksOf, work } from './workspace';

/** Reorders `rows` so that those going left come first, and returns how many they are. */
export function partition(node: Node, rows: Items<i32>, count: i32, spare: Items<i32>): i32 {
  const lefts = separate(node, rows, count, rows, spare);
  copyRows(rows.from(lefts), spare, count - lefts);
  return lefts;
}

/** The same for the node's stretch of the sample, by all threads. */
export function partitionTogether(node: Node): i32 {
  const chunks = chunksOf(node.size);
  parallel<Node>(separateChunk, chunks, node);
  work.leftsBefore[0] = 0;
  for (let chunk = 1; chunk <= chunks; chunk++) work.leftsBefore[chunk] += work.leftsBefore[chunk - 1];
  parallel<Node>(placeChunk, chunks, node);
  return work.leftsBefore[chunks];
}

function separateChunk(chunk: i32, node: Node): void {
  const begin = node.begin + chunk * CHUNK_ROWS;
  const count = node.begin + chunkEnd(chunk, node.size) - begin;
  const rights = work.spareSample.from(work.trainRows + begin);
  work.leftsBefore[chunk + 1] = separate(
    node,
    work.sample.from(begin),
    count,
    work.spareSample.from(begin),
    rights,
  );
}

function placeChunk(chunk: i32, node: Node): void {
  const offset = chunk * CHUNK_ROWS;
  const before = work.leftsBefore[chunk];
  const lefts = work.leftsBefore[chunk + 1] - before;
  const allLefts = work.leftsBefore[chunksOf(node.size)];
  const to = work.sample.from(node.begin);
  const from = work.spareSample.from(node.begin + offset);
  copyRows(to.from(before), from, lefts);
  copyRows(
    to.from(allLefts + offset - before),
    from.from(work.trainRows),
    chunkEnd(chunk, node.size) - offset - lefts,
  );
}

/** Writes each row to both lists and advances one of them, which needs no branch. `lefts` may be `rows`. */
function separate(node: Node, rows: Items<i32>, count: i32, lefts: Items<i32>, rights: Items<i32>): i32 {
  const bins = work.binsByColumn.from(node.column * work.rows);
  const end = rows.address(count);
  let left = lefts.address(0);
  let right = rights.address(0);
  if (work.isCategorical[node.column]) {
    for (let from = rows.address(0); from < end; from += 4) {
      const row = load<i32>(from);
      const step = usize(hasBin(changetype<usize>(node), bins[row])) << 2;
      store<i32>(left, row);
      store<i32>(right, row);
      left += 4 - step;
      right += step;
    }
  } else {
    // Taking 1 wraps the missing bin round to the top.
    const shift = u32(!node.missingGoesLeft);
    const highestLeft = u32(node.lastLeftBin) - shift;
    for (let from = rows.address(0); from < end; from += 4) {
      const row = load<i32>(from);
      const step = usize(u32(bins[row]) - shift > highestLeft) << 2;
      store<i32>(left, row);
      store<i32>(right, row);
      left += 4 - step;
      right += step;
    }
  }
  return i32((left - lefts.address(0)) >> 2);
}
