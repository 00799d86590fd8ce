import type { Counts } from '../../store/sentiment/sum-tallies.js';

/** For 95% intervals. */
const Z = 1.959964;

export interface Interval {
  low: number;
  high: number;
}

/** Percentages run from 0 to 100, and are null when there are no comments. */
export interface Shares {
  comments: number;
  positive: number;
  negative: number;
  positivePercent: number | null;
  negativePercent: number | null;
  netPercent: number | null;
  positiveInterval: Interval;
  negativeInterval: Interval;
  netInterval: Interval;
}

export function toShares(counts: Counts): Shares {
  const { comments, positive, negative } = counts;
  const percent = (count: number): number | null => (comments > 0 ? (100 * count) / comments : null);
  return {
    comments,
    positive,
    negative,
    positivePercent: percent(positive),
    negativePercent: percent(negative),
    netPercent: percent(positive - negative),
    positiveInterval: wilsonInterval(positive, comments),
    negativeInterval: wilsonInterval(negative, comments),
    netInterval: netInterval(counts),
  };
}

/** Unlike the normal approximation, it stays honest for a state with three comments that all agree. */
function wilsonInterval(count: number, total: number): Interval {
  if (total === 0) return { low: 0, high: 100 };
  const centre = (count + Z ** 2 / 2) / (total + Z ** 2);
  const reach = (Z * Math.sqrt((count * (total - count)) / total + Z ** 2 / 4)) / (total + Z ** 2);
  // At the ends, rounding would leave the share itself just outside.
  return {
    low: count === 0 ? 0 : 100 * (centre - reach),
    high: count === total ? 100 : 100 * (centre + reach),
  };
}

/** Both shares come from the same comments, so this is Bonett and Price's interval for paired proportions. */
function netInterval({ comments, positive, negative, mixed }: Counts): Interval {
  const onlyPositive = (positive - mixed + 1) / (comments + 2);
  const onlyNegative = (negative - mixed + 1) / (comments + 2);
  const centre = onlyPositive - onlyNegative;
  const reach = Z * Math.sqrt((onlyPositive + onlyNegative - centre ** 2) / (comments + 2));
  return { low: 100 * Math.max(-1, centre - reach), high: 100 * Math.min(1, centre + reach) };
}
