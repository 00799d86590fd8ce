// Finds a node's best split in its histogram. With sums of gradients g and of hessians plus L2 h on each
// side, the loss falls by gl²/hl + gr²/hr - g²/h. Of that, only (gl·hr - gr·hl)² / (hl·hr) depends on the
// cut. We maximise this "merit", which takes one division and loses no digits to cancellation.
import { hasBin } from '../category';
import { Items } from './memory';
import { Node } from './node';
import { gradientOf, hessianOf } from './pair';
import { draw } from './random';
import { binsOf } from './slots';
import { scratch } from './threads';
import { work } from './workspace';

/** Keeps the merit within the range of f32. */
const HESSIAN_SCALE: f32 = 1 / f32(1 << 30);

/** Set by `bestMerit`: how many bins go left at its best cut. */
let bestCut: i32 = 0;

export function maySplit(node: Node): bool {
  return node.depth < work.maxDepth && hessianOf(node.total) / 2 >= work.leastHessian;
}

/** Leaves the node a leaf if no split gains enough. */
export function findSplit(node: Node): void {
  const slots = scratch().slots;
  const slotCount = work.slotCount;
  for (let slot = 0; slot < slotCount; slot++) slots[slot] = slot;

  let best: f32 = 0;
  let bestSlot = -1;
  // A node whose share of the columns offers no split at all draws more.
  for (let tried = 0; tried < slotCount && (tried < work.columnsPerNode || bestSlot < 0); tried++) {
    const place =
      work.columnsPerNode < slotCount ? tried + i32(draw(node.seed, tried) % u32(slotCount - tried)) : tried;
    const slot = slots[place];
    slots[place] = slots[tried];
    const merit = work.isCategorical[work.slotColumns[slot]]
      ? tryCategories(node, slot, best)
      : tryNumbers(node, slot, best);
    if (merit > best) {
      best = merit;
      bestSlot = slot;
    }
  }
  if (bestSlot < 0) return;

  const column = work.slotColumns[bestSlot];
  const bins = binsOf(node.histogram, bestSlot);
  if (work.isCategorical[column]) settleCategories(node, bins, work.binCounts[column]);
  else settleNumbers(node, bins, work.binCounts[column]);
  const gain = scoreOf(node.leftTotal) + scoreOf(node.total - node.leftTotal) - scoreOf(node.total);
  node.gain = f32(gain);
  if (gain > max(work.minGain, roundingNoise(node))) node.column = column;
}

/** Notes its cut in the node if it beats `best`. */
function tryNumbers(node: Node, slot: i32, best: f32): f32 {
  const bins = binsOf(node.histogram, slot);
  const count = work.binCounts[work.slotColumns[slot]] - 1;
  let merit = best;
  for (let missingLeft = 0; missingLeft <= i32(bins[0] !== 0); missingLeft++) {
    const found = bestMerit(bins.from(1), count, missingLeft ? bins[0] : 0, node.total);
    if (found <= merit) continue;
    merit = found;
    node.lastLeftBin = bestCut;
    node.missingGoesLeft = missingLeft === 1;
  }
  return merit;
}

function settleNumbers(node: Node, bins: Items<i64>, count: i32): void {
  let leftTotal = node.missingGoesLeft ? bins[0] : 0;
  for (let bin = 1; bin <= node.lastLeftBin; bin++) leftTotal += bins[bin];
  node.leftTotal = leftTotal;
  if (bins[0] === 0) node.missingGoesLeft = isLeftHeavier(node);
  // Cut midway through a gap. With no values beyond it, the split is on whether a value is missing.
  let next = node.lastLeftBin + 1;
  while (next < count && bins[next] === 0) next++;
  node.lastLeftBin = next < count ? (node.lastLeftBin + next - 1) / 2 : count - 1;
}

/** The best subset of categories is a prefix of them in order of mean gradient (Fisher, 1958). */
function tryCategories(node: Node, slot: i32, best: f32): f32 {
  const bins = binsOf(node.histogram, slot);
  const own = scratch();
  const l2 = work.l2Hessian;
  let count = 0;
  for (let bin = 0; bin < work.binCounts[work.slotColumns[slot]]; bin++) {
    if (bins[bin] === 0) continue;
    const mean = f32(gradientOf(bins[bin])) / (f32(hessianOf(bins[bin])) + l2);
    let place = count++;
    for (; place > 0 && own.sortedMeans[place - 1] > mean; place--) {
      own.sortedMeans[place] = own.sortedMeans[place - 1];
      own.sortedBins[place] = own.sortedBins[place - 1];
    }
    own.sortedMeans[place] = mean;
    own.sortedBins[place] = bin;
  }
  for (let place = 0; place < count + 3; place++) {
    own.sortedPairs[place] = place < count ? bins[own.sortedBins[place]] : 0;
  }
  const merit = bestMerit(own.sortedPairs, count, 0, node.total);
  if (merit <= best) return best;
  node.rightBinsLow = i64x2.splat(0);
  node.rightBinsHigh = i64x2.splat(0);
  for (let place = bestCut; place < count; place++) sendRight(node, own.sortedBins[place]);
  return merit;
}

/** Categories that the node has not seen go with its missing values, or else with most of its rows. */
function settleCategories(node: Node, bins: Items<i64>, count: i32): void {
  const rightBins = changetype<usize>(node);
  node.leftTotal = 0;
  for (let bin = 0; bin < count; bin++) if (!hasBin(rightBins, bin)) node.leftTotal += bins[bin];
  node.missingGoesLeft = bins[0] === 0 ? isLeftHeavier(node) : !hasBin(rightBins, 0);
  if (node.missingGoesLeft) return;
  for (let bin = 0; bin < 256; bin++) if (bin >= count || bins[bin] === 0) sendRight(node, bin);
}

function sendRight(node: Node, bin: i32): void {
  const address = changetype<usize>(node) + (bin >> 3);
  store<u8>(address, i32(load<u8>(address)) | (1 << (bin & 7)));
}

/** Tries a cut after each of `count` bins, four at a time. `start` goes left in every case. */
function bestMerit(bins: Items<i64>, count: i32, start: i64, total: i64): f32 {
  const zero = i32x4.splat(0);
  const tooLight = i32x4.splat(work.leastHessian - 1);
  const scale = f32x4.splat(HESSIAN_SCALE);
  const l2 = f32x4.splat(work.l2Hessian * HESSIAN_SCALE);
  const allGradients = i32x4.splat(gradientOf(total));
  const allHessians = i32x4.splat(hessianOf(total));
  let leftGradients = i32x4.splat(gradientOf(start));
  let leftHessians = i32x4.splat(hessianOf(start));
  let bests = zero;
  let cuts = zero;
  let bin = 0;
  // V8 keeps the vectors above in registers only for a loop that runs at least once.
  do {
    const first = v128.load(bins.address(bin));
    const second = v128.load(bins.address(bin), 16);
    leftHessians = continueSums(leftHessians, v128.shuffle<i32>(first, second, 0, 2, 4, 6));
    leftGradients = continueSums(leftGradients, v128.shuffle<i32>(first, second, 1, 3, 5, 7));
    const rightHessians = i32x4.sub(allHessians, leftHessians);
    const left = f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(leftHessians), scale), l2);
    const right = f32x4.add(f32x4.mul(f32x4.convert_i32x4_s(rightHessians), scale), l2);
    const contrast = f32x4.sub(
      f32x4.mul(f32x4.convert_i32x4_s(leftGradients), right),
      f32x4.mul(f32x4.convert_i32x4_s(i32x4.sub(allGradients, leftGradients)), left),
    );
    const isAllowed = i32x4.gt_s(i32x4.min_s(leftHessians, rightHessians), tooLight);
    const merits = v128.and(f32x4.div(f32x4.mul(contrast, contrast), f32x4.mul(left, right)), isAllowed);
    const record = f32x4.gt(merits, bests);
    bests = f32x4.pmax(bests, merits);
    cuts = v128.bitselect(i32x4.splat(bin), cuts, record);
    bin += 4;
  } while (bin < count);
  const top = highestLane(bests);
  const cutsAtTop = v128.bitselect(
    i32x4.add(cuts, i32x4(1, 2, 3, 4)),
    i32x4.splat(count),
    f32x4.eq(bests, top),
  );
  bestCut = i32x4.extract_lane(lowestLane(cutsAtTop), 0);
  return f32x4.extract_lane(top, 0);
}

/** Running sums of four values, carried on from the last lane of `before`. */
function continueSums(before: v128, values: v128): v128 {
  const twos = i32x4.add(values, i64x2.shl(values, 32));
  const fours = i32x4.add(twos, v128.and(v128.shuffle<i32>(twos, twos, 1, 1, 1, 1), i32x4(0, 0, -1, -1)));
  return i32x4.add(fours, v128.shuffle<i32>(before, before, 3, 3, 3, 3));
}

function highestLane(floats: v128): v128 {
  const halves = f32x4.pmax(floats, v128.shuffle<i32>(floats, floats, 2, 3, 0, 1));
  return f32x4.pmax(halves, v128.shuffle<i32>(halves, halves, 1, 0, 3, 2));
}

function lowestLane(integers: v128): v128 {
  const halves = i32x4.min_s(integers, v128.shuffle<i32>(integers, integers, 2, 3, 0, 1));
  return i32x4.min_s(halves, v128.shuffle<i32>(halves, halves, 1, 0, 3, 2));
}

/** The gain to be had from the rounding of pairs alone, as when all of a node's rows have one target. */
function roundingNoise(node: Node): f64 {
  const spread = node.size * work.gradientUnit;
  return (spread * spread) / (12 * work.hessianUnit * hessianOf(node.total));
}

function isLeftHeavier(node: Node): bool {
  return hessianOf(node.leftTotal) >= hessianOf(node.total - node.leftTotal);
}

function scoreOf(pair: i64): f64 {
  const gradient = gradientOf(pair) * work.gradientUnit;
  return (gradient * gradient) / (hessianOf(pair) * work.hessianUnit + work.l2);
}
