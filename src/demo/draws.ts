import type { Random } from '../ml/random.js';

export function pick<Item>(random: Random, items: readonly Item[]): Item {
  return items[random.integer(items.length)];
}

export function chance(random: Random, probability: number): boolean {
  return random.next() < probability;
}

export function pickWeighted<Item>(
  random: Random,
  items: readonly Item[],
  weightOf: (item: Item, index: number) => number,
): Item {
  const weights = items.map(weightOf);
  let remaining = random.next() * weights.reduce((sum, weight) => sum + weight, 0);
  for (let index = 0; index < items.length - 1; index++) {
    remaining -= weights[index];
    if (remaining < 0) return items[index];
  }
  return items[items.length - 1];
}

export function logNormal(random: Random, median: number, spread: number): number {
  return median * Math.exp(spread * random.normal());
}

export function sigmoid(value: number): number {
  return 1 / (1 + Math.exp(-value));
}
