// Features count time in epoch seconds.
export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;

export const WEEKDAYS = [
  'Monday',
  'Tuesday',
  'Wednesday',
  'Thursday',
  'Friday',
  'Saturday',
  'Sunday',
] as const;

/** 1 January 1970 was a Thursday. */
const EPOCH_WEEKDAY = 3;

export function utcHour(time: number): number {
  return modulo(Math.floor(time / HOUR), 24);
}

/** An index into `WEEKDAYS`. */
export function utcWeekday(time: number): number {
  return modulo(Math.floor(time / DAY) + EPOCH_WEEKDAY, 7);
}

function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}
