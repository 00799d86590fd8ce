import { InvalidInputError } from '../../errors.js';
import type { Interval } from '../../store/search/count-by-period.js';

/** Over a year of hours, or 27 years of days. */
export const MAX_PERIODS = 10_000;
export const HOUR_MS = 3_600_000;

const DAYS_PER_WEEK = 7;

/** The start of every period from the one that holds `first` to the one that holds `last`. */
export function periodsBetween(first: Date, last: Date, interval: Interval): Date[] {
  const periods: Date[] = [];
  for (let start = startOf(first, interval); start <= last; start = following(start, interval)) {
    if (periods.push(start) > MAX_PERIODS) {
      const problem = `gives more than ${MAX_PERIODS} periods. Choose a longer one, or a range with from and to`;
      throw new InvalidInputError('interval', problem);
    }
  }
  return periods;
}

function startOf(time: Date, interval: Interval): Date {
  const start = new Date(time);
  start.setUTCHours(interval === 'hour' ? time.getUTCHours() : 0, 0, 0, 0);
  const daysSinceMonday = (time.getUTCDay() + DAYS_PER_WEEK - 1) % DAYS_PER_WEEK;
  if (interval === 'week') start.setUTCDate(time.getUTCDate() - daysSinceMonday);
  if (interval === 'month') start.setUTCDate(1);
  return start;
}

function following(start: Date, interval: Interval): Date {
  const next = new Date(start);
  if (interval === 'hour') next.setUTCHours(start.getUTCHours() + 1);
  else if (interval === 'month') next.setUTCMonth(start.getUTCMonth() + 1);
  else next.setUTCDate(start.getUTCDate() + (interval === 'week' ? DAYS_PER_WEEK : 1));
  return next;
}
