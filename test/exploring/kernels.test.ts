import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SparseBuilder } from '../../src/ml/linear/sparse.js';
import { pageRank } from '../../src/ml/pagerank.js';
import { Random } from '../../src/ml/random.js';
import { alsRanker, fitAls } from '../../src/ml/recommend/als.js';
import { invert } from '../../src/ml/recommend/dense.js';
import { easeRanker, fitEase } from '../../src/ml/recommend/ease.js';
import { favouritesOf } from '../../src/ml/recommend/interactions.js';
import {
  holdOutUsers,
  judgeRanker,
  judgeRanking,
  mostPopular,
  topItems,
} from '../../src/ml/recommend/ranking.js';

const ITEMS = 60;
const TASTES = 4;
const EASE = { l2: 10, dropout: 0, userDamping: 0, countWeight: 0, headItems: ITEMS, neighbours: ITEMS };
const ALS = { factors: 5, iterations: 10, l2: 5, alpha: 2 };

/** Item i belongs to taste i % 4, and is the less popular the higher i is. */
function generate(users: number) {
  const random = new Random(1);
  const builder = new SparseBuilder();
  for (let user = 0; user < users; user++) {
    for (let item = 0; item < ITEMS; item++) {
      const chance = (item % TASTES === user % TASTES ? 0.7 : 0.03) * (1 - item / 80);
      if (random.next() < chance) builder.add(item, 1 + random.integer(5));
    }
    builder.endRow();
  }
  return builder.build(ITEMS);
}

const interactions = generate(400);
const liking = (...items: number[]) => items.map((item) => ({ item, count: 1 }));

function scoresOf(ranker, favourites) {
  const scores = new Float64Array(ITEMS);
  ranker.score(favourites, scores);
  return scores;
}

test('a matrix times its inverse is the identity', () => {
  const size = 9;
  const entry = (row: number, column: number) => 1 / (1 + Math.abs(row - column)) + Number(row === column);
  const inverse = Float64Array.from({ length: size * size }, (_, at) =>
    entry(Math.floor(at / size), at % size),
  );
  invert(inverse, size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      let product = 0;
      for (let k = 0; k < size; k++) product += entry(row, k) * inverse[k * size + column];
      expect(product).toBeCloseTo(Number(row === column), 12);
    }
  }
});

describe('EASE', () => {
  const exact = easeRanker(fitEase(interactions, EASE));

  test('solves the ridge regression of each item on the others', () => {
    const target = 7;
    const weights = Array.from({ length: ITEMS }, (_, item) => scoresOf(exact, liking(item))[target]);
    const gradient = weights.map((weight) => EASE.l2 * weight);
    for (let user = 0; user < 400; user++) {
      const items = favouritesOf(interactions, user).map(({ item }) => item);
      const error = items.reduce((sum, item) => sum + weights[item], 0) - Number(items.includes(target));
      for (const item of items) gradient[item] += error;
    }
    expect(weights[target]).toBe(0);
    // Weights are stored in single precision.
    for (const slope of gradient.toSpliced(target, 1)) expect(slope).toBeCloseTo(0, 4);
  });

  test('gives a lone tail item the weights that it would have in the head', () => {
    const last = ITEMS - 1;
    const split = easeRanker(fitEase(interactions, { ...EASE, headItems: last }));
    const [into, outOf] = [scoresOf(exact, liking(3))[last], scoresOf(exact, liking(last))];
    expect(scoresOf(split, liking(3))[last]).toBeCloseTo(into, 6);
    // These divide by the head's own precisions, which the extra item changes by about 1%.
    scoresOf(split, liking(last)).forEach((score, item) => {
      expect(score).toBeCloseTo(outOf[item], 2);
    });
  });

  test('stores a bounded number of weights for each tail item', () => {
    const { head, headToTail, tailToAll } = fitEase(interactions, { ...EASE, headItems: 10, neighbours: 3 });
    expect([head.length, headToTail.values.length, tailToAll.values.length]).toEqual([100, 150, 150]);
  });
});

describe.each([
  ['EASE', (data) => easeRanker(fitEase(data, EASE))],
  [
    'EASE with most items in the tail',
    (data) => easeRanker(fitEase(data, { ...EASE, headItems: 16, neighbours: 12 })),
  ],
  ['ALS', (data) => alsRanker(fitAls(data, ALS, 1))],
])('%s', (_name, fit) => {
  const ranker = fit(interactions);

  test('finds far more of a new user’s items than the most popular list', () => {
    const { training, tasks } = holdOutUsers(interactions, 100, 1);
    const popular = judgeRanker(mostPopular(training), ITEMS, tasks, 10);
    expect(judgeRanker(fit(training), ITEMS, tasks, 10).recall).toBeGreaterThan(2 * popular.recall);
  });

  test('splits each score exactly among the favourites', () => {
    const favourites = [...liking(1, 41), { item: 22, count: 9 }];
    const scores = scoresOf(ranker, favourites);
    const [ofFive, ofFifty] = ranker.explain(favourites, [5, 50]);
    expect(ofFive[0] + ofFive[1] + ofFive[2]).toBeCloseTo(scores[5], 9);
    expect(ofFifty[0] + ofFifty[1] + ofFifty[2]).toBeCloseTo(scores[50], 9);
    expect(ofFive[0]).toBeGreaterThan(ofFive[2]);
  });

  test.each([2, 42])('finds item %i most like those of its own taste', (item) => {
    const scores = new Float64Array(ITEMS);
    ranker.resemble(item, scores);
    expect(topItems(scores, 3).map((other) => other % TASTES)).toEqual([2, 2, 2]);
  });
});

test('ALS gives the same factors for the same seed', () => {
  expect(fitAls(interactions, ALS, 3)).toEqual(fitAls(interactions, ALS, 3));
  expect(fitAls(interactions, ALS, 3)).not.toEqual(fitAls(interactions, ALS, 4));
});

describe('ranking', () => {
  test('the top items are the head of a stable sort', () => {
    const scores = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.constant(-Infinity)), {
      maxLength: 40,
    });
    const property = fc.property(scores, fc.integer({ min: 1, max: 12 }), (values, count) => {
      const sorted = [...values.keys()]
        .filter((at) => values[at] > -Infinity)
        .sort((a, b) => values[b] - values[a]);
      expect(topItems(Float64Array.from(values), count)).toEqual(sorted.slice(0, count));
    });
    fc.assert(property, { seed: 1 });
  });

  test('recall and NDCG count only the places before the cutoff', () => {
    const { recall, ndcg } = judgeRanking([9, 1, 8, 2], [1, 2], 3);
    expect(recall).toBe(0.5);
    expect(ndcg).toBeCloseTo(1 / Math.log2(3) / (1 + 1 / Math.log2(3)), 12);
  });

  test('held-out users are wholly out of training', () => {
    const { training, tasks } = holdOutUsers(interactions, 50, 1);
    const heldOut = tasks.reduce((sum, { given, hidden }) => sum + given.length + hidden.length, 0);
    expect(training.rowStarts).toHaveLength(351);
    expect(training.indices.length + heldOut).toBe(interactions.indices.length);
  });
});

describe('PageRank', () => {
  const graphOf = (nodes: number, edges: number[][]) => ({
    nodes,
    sources: Int32Array.from(edges, ([source]) => source),
    targets: Int32Array.from(edges, ([, target]) => target),
    weights: Float64Array.from(edges, ([, , weight]) => weight),
  });

  test('matches the closed form for one edge', () => {
    const { ranks } = pageRank(graphOf(2, [[0, 1, 1]]), 0.15);
    expect(ranks[0]).toBeCloseTo(1 / 2.85, 9);
    expect(ranks[1]).toBeCloseTo(1.85 / 2.85, 9);
  });

  test('sums to 1 and is the fixed point of its definition, on any graph', () => {
    const node = fc.nat(7);
    const property = fc.property(fc.array(fc.tuple(node, node, fc.integer({ min: 1, max: 9 }))), (edges) => {
      const { ranks } = pageRank(graphOf(8, edges), 0.15);
      const stepped = new Array(8).fill(0.15 / 8);
      for (let from = 0; from < 8; from++) {
        const own = edges.filter(([source]) => source === from);
        const out = own.length > 0 ? own : stepped.map((_, to) => [from, to, 1]);
        const total = out.reduce((sum, [, , weight]) => sum + weight, 0);
        for (const [, to, weight] of out) stepped[to] += (0.85 * ranks[from] * weight) / total;
      }
      expect(ranks.reduce((sum, rank) => sum + rank)).toBeCloseTo(1, 12);
      for (const [at, rank] of stepped.entries()) expect(ranks[at]).toBeCloseTo(rank, 8);
    });
    fc.assert(property, { seed: 1 });
  });
});
