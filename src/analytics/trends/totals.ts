import type { RowFilter } from '../../store/browse/row-filter.js';
import type { RunSql } from '../../store/browse/within-time-limit.js';
import {
  areStoredHoursCurrent,
  countComments,
  countStoredHours,
  type Interval,
  type PeriodCount,
} from '../../store/search/count-by-period.js';
import { HOUR_MS } from './periods.js';

/** The comments that pass the filter, by the epoch milliseconds of their period. Always exact. */
export async function readTotals(
  run: RunSql,
  interval: Interval,
  filter: RowFilter,
): Promise<Map<number, number>> {
  const totals = new Map<number, number>();
  for (const { date, count } of await countInParts(run, interval, filter)) {
    totals.set(date.getTime(), (totals.get(date.getTime()) ?? 0) + count);
  }
  return totals;
}

/** Whole hours come from the stored summary where it applies, and the ragged ends from the comments. */
async function countInParts(run: RunSql, interval: Interval, filter: RowFilter): Promise<PeriodCount[]> {
  const { subredditId, from, to, ...narrower } = filter;
  const whole = { subredditId, from: toHour(from, Math.ceil), to: toHour(to, Math.floor) };
  const applies =
    Object.values(narrower).every((value) => value === undefined) &&
    !(whole.from && whole.to && whole.from >= whole.to) &&
    (await areStoredHoursCurrent(run));
  if (!applies) return countComments(run, interval, filter);
  return [
    ...(await countStoredHours(run, interval, whole)),
    ...(from ? await countComments(run, interval, { ...filter, to: whole.from }) : []),
    ...(to ? await countComments(run, interval, { ...filter, from: whole.to }) : []),
  ];
}

function toHour(time: Date | undefined, round: (hours: number) => number): Date | undefined {
  return time && new Date(round(time.getTime() / HOUR_MS) * HOUR_MS);
}
