import type { Example } from '../../../features/example.js';
import { groupBy } from '../../../features/group-by.js';

const EXTREME_SHARE = 0.03;

/** Gives 1 for a score in its subreddit's top 3%, 0 for the bottom 3%, ties included, and NaN for the rest. */
export function labelExtremes(examples: readonly Example[]): (example: Example) => number {
  const bounds = new Map<string | null, { bottom: number; top: number }>();
  for (const [subreddit, rows] of groupBy(examples, ({ subject }) => subject.subreddit)) {
    const sorted = Float64Array.from(rows, ({ score }) => score).sort();
    const edge = Math.floor((sorted.length - 1) * EXTREME_SHARE);
    const [bottom, top] = [sorted[edge], sorted[sorted.length - 1 - edge]];
    if (bottom < top) bounds.set(subreddit, { bottom, top });
  }
  return ({ subject, score }) => {
    const found = bounds.get(subject.subreddit);
    if (found && score >= found.top) return 1;
    return found && score <= found.bottom ? 0 : Number.NaN;
  };
}
