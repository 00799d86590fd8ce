// Turns the loss's slope at each sampled row into a pair, four rows at a time. Two passes, because the
// scale of the pairs depends on their sum.
import { allocate, Items } from './memory';
import { resetRoot } from './node';
import { drawFour } from './random';
import { parallel } from './threads';
import { CHUNK_ROWS, chunkEnd, chunksOf, Loss, work } from './workspace';

/** What the pairs' halves may sum to before rounding, which adds at most 1 a row. */
const SUM_LIMIT: f64 = 2 ** 31 - 2 ** 26;
/** Keeps a row that the model is sure of in the sample, and the scale within the range of f32. */
const TINY: f32 = 1e-16;

@unmanaged
class ChunkSums {
  absoluteGradient: f64;
  hessian: f64;
  total: i64;
  sampled: i32;
  firstPlace: i32;
}

@unmanaged
export class Sampling {
  seed: u32;
  /** A row is sampled if its weight is positive and its draw is at most this. */
  highestDraw: u32;
  chunks: usize;

  @inline
  sums(chunk: i32): ChunkSums {
    return changetype<ChunkSums>(this.chunks + usize(chunk) * offsetof<ChunkSums>());
  }
}

export function allocateSampling(): Sampling {
  const sampling = changetype<Sampling>(allocate(1, offsetof<Sampling>()));
  sampling.chunks = allocate(chunksOf(work.trainRows), offsetof<ChunkSums>());
  return sampling;
}

/** Fills the pairs and the sample, and makes a root of them. */
export function startTree(sampling: Sampling, seed: u32, rowShare: f64): void {
  const chunks = chunksOf(work.trainRows);
  sampling.seed = seed;
  sampling.highestDraw = u32(rowShare * u32.MAX_VALUE);
  parallel<Sampling>(findSlopes, chunks, sampling);

  let absoluteGradient: f64 = TINY;
  let hessian: f64 = TINY;
  let sampled = 0;
  for (let chunk = 0; chunk < chunks; chunk++) {
    const sums = sampling.sums(chunk);
    absoluteGradient += sums.absoluteGradient;
    hessian += sums.hessian;
    sums.firstPlace = sampled;
    sampled += sums.sampled;
  }
  work.gradientUnit = powerOfTwoAbove(absoluteGradient / SUM_LIMIT);
  work.hessianUnit = powerOfTwoAbove(hessian / SUM_LIMIT);
  work.leastHessian = i32(max(1, min(ceil(work.minLeafWeight / work.hessianUnit), i32.MAX_VALUE)));
  work.l2Hessian = f32(work.l2 / work.hessianUnit);
  parallel<Sampling>(roundToPairs, chunks, sampling);

  let total: i64 = 0;
  for (let chunk = 0; chunk < chunks; chunk++) total += sampling.sums(chunk).total;
  resetRoot(work.root, sampled, total, ~seed);
}

/** Such a unit keeps whole weights exact, so that a leaf's least weight is a count of rows. */
function powerOfTwoAbove(value: f64): f64 {
  return reinterpret<f64>(((reinterpret<u64>(value) >> 52) + 1) << 52);
}

/** Leaves four hessians and then four gradients, as floats, where their four pairs will be. */
function findSlopes(chunk: i32, sampling: Sampling): void {
  const end = chunkEnd(chunk, work.trainRows);
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  let gradientSums = zero;
  let hessianSums = zero;
  let counts = zero;
  for (let row = chunk * CHUNK_ROWS; row < end; row += 4) {
    const margin = v128.load(work.margins.address(row));
    const target = v128.load(work.targets.address(row));
    const weight = v128.load(work.weights.address(row));
    let gradient = f32x4.sub(margin, target);
    let hessian = one;
    if (work.loss === Loss.Logistic) {
      const probability = sigmoid(margin);
      gradient = f32x4.sub(probability, target);
      hessian = f32x4.mul(probability, f32x4.sub(one, probability));
    }
    const exists = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(end - row));
    const isDrawn = i32x4.le_u(drawFour(sampling.seed, row), i32x4.splat(sampling.highestDraw));
    const isSampled = v128.and(v128.and(exists, isDrawn), f32x4.gt(weight, zero));
    gradient = v128.and(f32x4.mul(gradient, weight), isSampled);
    hessian = v128.and(f32x4.pmax(f32x4.mul(hessian, weight), f32x4.splat(TINY)), isSampled);
    v128.store(work.pairs.address(row), hessian);
    v128.store(work.pairs.address(row), gradient, 16);
    gradientSums = f32x4.add(gradientSums, f32x4.abs(gradient));
    hessianSums = f32x4.add(hessianSums, hessian);
    counts = f32x4.add(counts, v128.and(isSampled, one));
  }
  const sums = sampling.sums(chunk);
  sums.absoluteGradient = sumLanes(gradientSums);
  sums.hessian = sumLanes(hessianSums);
  sums.sampled = i32(sumLanes(counts));
}

function roundToPairs(chunk: i32, sampling: Sampling): void {
  const sums = sampling.sums(chunk);
  const pairs: Items<i64> = work.pairs;
  const end = chunkEnd(chunk, work.trainRows);
  const gradientScale = f32x4.splat(f32(1 / work.gradientUnit));
  const hessianScale = f32x4.splat(f32(1 / work.hessianUnit));
  let totals = i64x2.splat(0);
  for (let row = chunk * CHUNK_ROWS; row < end; row += 4) {
    // Hessians round up, so a bin is empty exactly when its pair is 0.
    const hessians = i32x4.trunc_sat_f32x4_s(
      f32x4.ceil(f32x4.mul(v128.load(pairs.address(row)), hessianScale)),
    );
    const gradients = i32x4.trunc_sat_f32x4_s(
      f32x4.nearest(f32x4.mul(v128.load(pairs.address(row), 16), gradientScale)),
    );
    const first = v128.shuffle<i32>(hessians, gradients, 0, 4, 1, 5);
    const second = v128.shuffle<i32>(hessians, gradients, 2, 6, 3, 7);
    v128.store(pairs.address(row), first);
    v128.store(pairs.address(row), second, 16);
    totals = i64x2.add(totals, i64x2.add(first, second));
  }
  sums.total = i64x2.extract_lane(totals, 0) + i64x2.extract_lane(totals, 1);

  const sample = work.sample.from(sums.firstPlace);
  const sampled = sums.sampled;
  for (let row = chunk * CHUNK_ROWS, place = 0; place < sampled; row++) {
    sample[place] = row;
    place += i32(pairs[row] !== 0);
  }
}

/** 1 / (1 + e^-x), to about 7 digits: e^-x is 2^whole times a Taylor series for what is left. */
function sigmoid(margin: v128): v128 {
  const clamped = f32x4.pmin(f32x4.pmax(margin, f32x4.splat(-30)), f32x4.splat(30));
  const exponent = f32x4.mul(clamped, f32x4.splat(-Mathf.LOG2E));
  const whole = f32x4.nearest(exponent);
  const rest = f32x4.mul(f32x4.sub(exponent, whole), f32x4.splat(Mathf.LN2));
  const one = f32x4.splat(1);
  let series = one;
  for (let term: f32 = 6; term > 0; term--) {
    series = f32x4.add(one, f32x4.mul(series, f32x4.mul(rest, f32x4.splat(1 / term))));
  }
  const power = i32x4.add(series, i32x4.shl(i32x4.trunc_sat_f32x4_s(whole), 23));
  return f32x4.div(one, f32x4.add(one, power));
}

function sumLanes(lanes: v128): f64 {
  return (
    f64(f32x4.extract_lane(lanes, 0)) +
    f32x4.extract_lane(lanes, 1) +
    f32x4.extract_lane(lanes, 2) +
    f32x4.extract_lane(lanes, 3)
  );
}
