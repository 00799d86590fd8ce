import { rowCount, type SparseMatrix } from '../linear/sparse.js';
import { Random } from '../random.js';
import { addScaled, dot, factorise, solve } from './dense.js';
import { type Favourite, type Interactions, type Ranker, transpose } from './interactions.js';

/** Each row starts from its last solution, so a few steps do as well as an exact solve. */
const CONJUGATE_GRADIENT_STEPS = 2;
const INITIAL_SCALE = 0.01;
const SOLVED_RESIDUAL = 1e-20;

export interface AlsParams {
  factors: number;
  iterations: number;
  l2: number;
  /** A chosen item weighs 1 + alpha · (1 + ln count), and every other item 1. */
  alpha: number;
}

/** Users' factors are not kept: each request folds its user in. */
export interface AlsModel {
  params: AlsParams;
  /** items × factors */
  itemFactors: Float32Array;
}

/** Implicit-feedback alternating least squares (Hu, Koren and Volinsky, 2008). */
export function fitAls(interactions: Interactions, params: AlsParams, seed: number): AlsModel {
  const random = new Random(seed);
  const byUser = { ...interactions, values: interactions.values.map((count) => extraWeight(count, params)) };
  const byItem = transpose(byUser);
  const users = new Float64Array(rowCount(byUser) * params.factors);
  const items = new Float64Array(rowCount(byItem) * params.factors).map(
    () => random.normal() * INITIAL_SCALE,
  );
  for (let iteration = 0; iteration < params.iterations; iteration++) {
    improveRows(byUser, users, items, params);
    improveRows(byItem, items, users, params);
  }
  return { params, itemFactors: Float32Array.from(items) };
}

export function alsRanker({ params, itemFactors }: AlsModel): Ranker {
  const size = params.factors;
  const items = Float64Array.from(itemFactors);
  const gram = regularisedGram(items, params);
  const lengthOf = (item: number): number => Math.sqrt(dot(items, item * size, items, item * size, size));

  /** The Cholesky factor of the new user's least-squares problem. */
  function foldIn(favourites: Favourite[]): Float64Array {
    const system = gram.slice();
    for (const { item, count } of favourites)
      addOuterProduct(system, items, item, size, extraWeight(count, params));
    factorise(system, size);
    return system;
  }

  return {
    score(favourites: Favourite[], scores: Float64Array): void {
      const user = new Float64Array(size);
      for (const { item, count } of favourites) {
        addScaled(user, 0, items, item * size, size, 1 + extraWeight(count, params));
      }
      solve(foldIn(favourites), size, user);
      for (let item = 0; item < scores.length; item++) scores[item] = dot(user, 0, items, item * size, size);
    },
    explain(favourites: Favourite[], targets: number[]): number[][] {
      const system = foldIn(favourites);
      return targets.map((target) => {
        const seen = items.slice(target * size, (target + 1) * size);
        solve(system, size, seen);
        return favourites.map(
          ({ item, count }) => (1 + extraWeight(count, params)) * dot(seen, 0, items, item * size, size),
        );
      });
    },
    resemble(item: number, scores: Float64Array): void {
      const length = lengthOf(item);
      for (let other = 0; other < scores.length; other++) {
        scores[other] = dot(items, item * size, items, other * size, size) / (length * lengthOf(other)) || 0;
      }
    },
  };
}

function extraWeight(count: number, { alpha }: AlsParams): number {
  return alpha * (1 + Math.log(count));
}

/** Moves each row of `own` toward its least-squares solution, with `others` held still. */
function improveRows(
  weights: SparseMatrix,
  own: Float64Array,
  others: Float64Array,
  params: AlsParams,
): void {
  const size = params.factors;
  const { rowStarts, indices, values } = weights;
  const gram = regularisedGram(others, params);
  const [residual, direction, product] = [0, 1, 2].map(() => new Float64Array(size));

  for (let row = 0; row < rowCount(weights); row++) {
    const start = row * size;
    for (let factor = 0; factor < size; factor++)
      residual[factor] = -dot(gram, factor * size, own, start, size);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const other = indices[entry] * size;
      addScaled(
        residual,
        0,
        others,
        other,
        size,
        1 + values[entry] * (1 - dot(others, other, own, start, size)),
      );
    }
    direction.set(residual);
    let error = dot(residual, 0, residual, 0, size);

    for (let step = 0; step < CONJUGATE_GRADIENT_STEPS && error > SOLVED_RESIDUAL; step++) {
      for (let factor = 0; factor < size; factor++)
        product[factor] = dot(gram, factor * size, direction, 0, size);
      for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
        const other = indices[entry] * size;
        addScaled(product, 0, others, other, size, values[entry] * dot(others, other, direction, 0, size));
      }
      const distance = error / dot(direction, 0, product, 0, size);
      addScaled(own, start, direction, 0, size, distance);
      addScaled(residual, 0, product, 0, size, -distance);
      const nextError = dot(residual, 0, residual, 0, size);
      for (let factor = 0; factor < size; factor++) {
        direction[factor] = residual[factor] + (nextError / error) * direction[factor];
      }
      error = nextError;
    }
  }
}

/** YᵀY + l2 · I: what every unchosen item adds to a row's problem, worked out once for all rows. */
function regularisedGram(rows: Float64Array, { factors: size, l2 }: AlsParams): Float64Array {
  const gram = new Float64Array(size * size);
  for (let row = 0; row < rows.length / size; row++) addOuterProduct(gram, rows, row, size, 1);
  for (let row = 0; row < size; row++) {
    gram[row * size + row] += l2;
    for (let column = 0; column < row; column++) gram[column * size + row] = gram[row * size + column];
  }
  return gram;
}

/** To the lower triangle only. */
function addOuterProduct(
  matrix: Float64Array,
  rows: Float64Array,
  row: number,
  size: number,
  weight: number,
): void {
  for (let factor = 0; factor < size; factor++) {
    addScaled(matrix, factor * size, rows, row * size, factor + 1, weight * rows[row * size + factor]);
  }
}
