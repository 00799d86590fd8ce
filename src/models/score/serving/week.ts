import { HOUR, WEEK, WEEKDAYS } from '../../../features/time.js';

/** 5 January 1970, 00:00 UTC. */
const A_MONDAY = 4 * 24 * HOUR;

export interface WeekHour {
  weekday: (typeof WEEKDAYS)[number];
  hour: number;
  /** When it next begins, in epoch seconds. */
  time: number;
}

/** The 168 hours of a week on the clocks of `timeZone`, at the offset from UTC that it has at `now`. */
export function hoursOfWeek(timeZone: string, now: number): WeekHour[] {
  const offset = utcOffset(timeZone, now);
  return WEEKDAYS.flatMap((weekday, day) =>
    Array.from({ length: 24 }, (_, hour) => {
      const first = A_MONDAY + (day * 24 + hour) * HOUR - offset;
      return { weekday, hour, time: first + Math.ceil((now - first) / WEEK) * WEEK };
    }),
  );
}

function utcOffset(timeZone: string, time: number): number {
  const name = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' }).format(time * 1000);
  const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d+):(\d+))?/.exec(name) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * 60);
}
