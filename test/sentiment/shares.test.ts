import { expect, it } from 'vitest';
import { toShares } from '../../src/analytics/sentiment/shares.js';
import { Random } from '../../src/ml/random.js';

it('gives the Wilson interval', () => {
  const { positiveInterval, negativeInterval } = toShares({
    comments: 10,
    positive: 5,
    negative: 0,
    mixed: 0,
  });
  expect(positiveInterval).toEqual({ low: expect.closeTo(23.66, 2), high: expect.closeTo(76.34, 2) });
  expect(negativeInterval).toEqual({ low: 0, high: expect.closeTo(27.75, 2) });
});

it('holds the true difference about 95 times in 100, when comments can be on both sides', () => {
  const random = new Random(1);
  const trials = Array.from({ length: 3000 }, () => {
    const draws = Array.from({ length: 80 }, () => random.next());
    const within = (low, high) => draws.filter((draw) => draw >= low && draw < high).length;
    return toShares({
      comments: 80,
      positive: within(0, 0.6),
      negative: within(0.3, 0.7),
      mixed: within(0.3, 0.6),
    });
  });
  const held = trials.filter(({ netInterval }) => netInterval.low <= 20 && netInterval.high >= 20);
  expect(held.length / trials.length).toBeGreaterThan(0.935);
  expect(held.length / trials.length).toBeLessThan(0.97);
});
