import type { ScaleOptions } from '@observablehq/plot';
import { signedLog } from '../../features/score-scale.js';
import { formatCompact } from '../format.js';

const TICK_SPACING_PX = 38;
const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6];
/** In the order in which they claim room. */
const ROUND_SCORES = [
  0,
  ...[1, 5, 2].flatMap((digit) => POWERS.flatMap((power) => [digit * power, -digit * power])),
];

/** Scores have long tails on both sides of zero, so their axis is logarithmic away from it. */
export function scoreAxis(scores: number[], lengthPx: number): ScaleOptions & { domain: number[] } {
  const low = scores.reduce((a, b) => Math.min(a, b), 0);
  const high = scores.reduce((a, b) => Math.max(a, b), 1);
  const spacing = ((signedLog(high) - signedLog(low)) * TICK_SPACING_PX) / lengthPx;
  const ticks: number[] = [];
  for (const score of ROUND_SCORES) {
    const hasRoom = ticks.every((tick) => Math.abs(signedLog(tick) - signedLog(score)) >= spacing);
    if (score >= low && score <= high && hasRoom) ticks.push(score);
  }
  return { type: 'symlog', domain: [low, high], ticks, tickFormat: formatCompact, tickSize: 0 };
}
