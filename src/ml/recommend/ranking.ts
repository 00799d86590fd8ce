import { rowCount, SparseBuilder } from '../linear/sparse.js';
import { Random } from '../random.js';
import { type Favourite, favouritesOf, type Interactions, type Ranker } from './interactions.js';

/** The share of a user's items that a model is asked to find from the rest. */
const HIDDEN_SHARE = 0.2;

export interface RankingTask {
  given: Favourite[];
  hidden: number[];
}

export interface RankingQuality {
  recall: number;
  ndcg: number;
}

/** The places of the `count` highest scores, best first. Ties go to the earlier; -Infinity never comes. */
export function topItems(scores: Float64Array, count: number): number[] {
  const best: number[] = [];
  let floor = -Infinity;
  for (let item = 0; item < scores.length; item++) {
    const score = scores[item];
    if (!(score > floor)) continue;
    let place = Math.min(best.length, count - 1);
    for (; place > 0 && scores[best[place - 1]] < score; place--) best[place] = best[place - 1];
    best[place] = item;
    if (best.length === count) floor = scores[best[count - 1]];
  }
  return best;
}

/** Recall is over all of the hidden items, even when they outnumber the `cutoff`. */
export function judgeRanking<Item>(ranked: Item[], hidden: Item[], cutoff: number): RankingQuality {
  const gainAt = (place: number): number => 1 / Math.log2(place + 2);
  const wanted = new Set(hidden);
  let hits = 0;
  let gain = 0;
  let bestGain = 0;
  for (let place = 0; place < cutoff; place++) {
    if (place < wanted.size) bestGain += gainAt(place);
    if (!wanted.has(ranked[place])) continue;
    hits++;
    gain += gainAt(place);
  }
  return { recall: hits / wanted.size, ndcg: gain / bestGain };
}

/** The mean over the tasks. */
export function judgeRanker(
  ranker: Pick<Ranker, 'score'>,
  items: number,
  tasks: RankingTask[],
  cutoff: number,
): RankingQuality {
  const scores = new Float64Array(items);
  const total = { recall: 0, ndcg: 0 };
  for (const { given, hidden } of tasks) {
    ranker.score(given, scores);
    for (const { item } of given) scores[item] = -Infinity;
    const { recall, ndcg } = judgeRanking(topItems(scores, cutoff), hidden, cutoff);
    total.recall += recall;
    total.ndcg += ndcg;
  }
  return { recall: total.recall / tasks.length, ndcg: total.ndcg / tasks.length };
}

/** The baseline: the items with the most users, whatever the favourites. */
export function mostPopular(interactions: Interactions): Pick<Ranker, 'score'> {
  const users = new Float64Array(interactions.columns);
  for (const item of interactions.indices) users[item]++;
  return { score: (_favourites, scores) => scores.set(users) };
}

/** Takes `count` random users, of those with two items or more, out of training and makes a task of each. */
export function holdOutUsers(
  interactions: Interactions,
  count: number,
  seed: number,
): { training: Interactions; tasks: RankingTask[] } {
  const random = new Random(seed);
  const { rowStarts } = interactions;
  const users = Array.from({ length: rowCount(interactions) }, (_, user) => user);
  const eligible = users.filter((user) => rowStarts[user + 1] - rowStarts[user] >= 2);
  const heldOut = new Set(random.shuffle(eligible).slice(0, count));
  const training = new SparseBuilder(interactions.indices.length);
  for (const user of users) {
    if (heldOut.has(user)) continue;
    for (const { item, count } of favouritesOf(interactions, user)) training.add(item, count);
    training.endRow();
  }
  const tasks = [...heldOut].map((user) => {
    const shuffled = random.shuffle(favouritesOf(interactions, user));
    const hidden = shuffled.splice(0, Math.max(1, Math.round(shuffled.length * HIDDEN_SHARE)));
    // A caller names favourites without counts, so that is how models are judged.
    return {
      given: shuffled.map(({ item }) => ({ item, count: 1 })),
      hidden: hidden.map(({ item }) => item),
    };
  });
  return { training: training.build(interactions.columns), tasks };
}
