import { fieldFault } from '../faults.js';
import { isMissing, parseNumber } from './values.js';

export type DateOrder = 'day-first' | 'month-first';

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const LATEST_MS = Date.UTC(2100, 0, 1);
/** Spreadsheets count days from 1899-12-30. These are the days from Reddit's first year to 2100. */
const SPREADSHEET_DAYS = { atEpoch: 25_569, first: 38_353, last: 73_051 };
const EPOCH_SECONDS_DIGITS = 10;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
/** Hours from UTC. Names that mean several zones, such as CST, IST and BST, are left out. */
const ZONES = new Map(
  Object.entries({
    z: 0,
    ut: 0,
    utc: 0,
    gmt: 0,
    est: -5,
    edt: -4,
    cdt: -5,
    mst: -7,
    mdt: -6,
    pst: -8,
    pdt: -7,
    cet: 1,
    cest: 2,
  }),
);

const USUAL_SECONDS = /^1\d{9}$/;
const CLOCK =
  /(?:(?<=\d)t|\s|^)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?m\.?)?\s*(?:([a-z]{1,4})\b)?\s*(?:([+-])(\d\d?):?(\d\d)?)?/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s/;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)$/;
const COMPACT = /^(20\d\d)(\d\d)(\d\d)(?:t?(\d\d)(\d\d)(\d\d)(z)?)?$/;

/** Epoch milliseconds, from a number in any unit or a date in any usual spelling. No zone means UTC. */
export function readTime(field: string, value: unknown, order?: DateOrder): number | null {
  if (typeof value === 'string' && USUAL_SECONDS.test(value)) return Number(value) * 1000;
  if (isMissing(value)) return null;
  const time = parseTime(value, order);
  if (typeof time === 'string') throw fieldFault(field, value, time);
  if (Number.isNaN(time)) throw fieldFault(field, value, 'is not a time');
  if (time < 0 || time > LATEST_MS) throw fieldFault(field, value, 'is not between 1970 and 2100');
  return Math.round(time);
}

/** The order that a date such as 25/12/2020 proves, if it proves one. */
export function provenDateOrder(value: unknown): DateOrder | undefined {
  const match = typeof value === 'string' && YEAR_LAST.exec(splitClock(value).date);
  if (!match) return undefined;
  if (Number(match[1]) > 12) return 'day-first';
  return Number(match[3]) > 12 ? 'month-first' : undefined;
}

/** The time, NaN if the value is none, or what keeps it from being read. */
function parseTime(value: unknown, order: DateOrder | undefined): number | string {
  if (value instanceof Date) return value.getTime();
  if (typeof value !== 'string') return fromNumber(parseNumber(value) ?? Number.NaN);
  const text = value.trim().toLowerCase();
  if (COMPACT.test(text)) {
    return parseDate(text.replace(COMPACT, text.length > 8 ? '$1-$2-$3 $4:$5:$6' : '$1-$2-$3'), order);
  }
  const rounded = /^([\d.,]+)e\+\d+$/.exec(text);
  if (rounded && rounded[1].length <= EPOCH_SECONDS_DIGITS) {
    return 'has lost digits to a spreadsheet; format the column as a whole number and save it again';
  }
  const number = parseNumber(text);
  return number === undefined ? parseDate(text, order) : fromNumber(number);
}

function fromNumber(number: number): number {
  if (number >= SPREADSHEET_DAYS.first && number < SPREADSHEET_DAYS.last) {
    return Math.round(((number - SPREADSHEET_DAYS.atEpoch) * DAY_MS) / 1000) * 1000;
  }
  // Seconds, milliseconds, microseconds or nanoseconds: only one of them gives a time in our era.
  if (number < 1e11) return number * 1000;
  if (number < 1e14) return number;
  return number < 1e17 ? number / 1e3 : number / 1e6;
}

function parseDate(text: string, order: DateOrder | undefined): number | string {
  const { date, clock } = splitClock(text);
  const parts = dateParts(date, order);
  if (typeof parts === 'string') return parts;
  const [year, month, day] = parts;
  const midnight = Date.UTC(year < 100 ? 2000 + year : year, month - 1, day);
  // Date.UTC would carry the 31st of April into May.
  if (new Date(midnight).getUTCMonth() !== month - 1) return Number.NaN;
  const sinceMidnight = clock ? clockMs(clock) : 0;
  return typeof sinceMidnight === 'string' ? sinceMidnight : midnight + sinceMidnight;
}

function splitClock(value: string): { date: string; clock: RegExpExecArray | null } {
  // JavaScript's own `toString` ends with the zone's name in brackets.
  const text = value
    .trim()
    .toLowerCase()
    .replace(/ \([a-z ]{1,40}\)$/, '')
    .replace(WEEKDAY, '');
  const clock = CLOCK.exec(text);
  const date = clock ? `${text.slice(0, clock.index)} ${text.slice(clock.index + clock[0].length)}` : text;
  return { date: date.replace(/,| at /g, ' ').trim(), clock };
}

function dateParts(date: string, order: DateOrder | undefined): number[] | string {
  const yearFirst = YEAR_FIRST.exec(date);
  if (yearFirst) return yearFirst.slice(1).map(Number);
  const yearLast = YEAR_LAST.exec(date);
  if (yearLast) {
    const [first, second, year] = [yearLast[1], yearLast[3], yearLast[4]].map(Number);
    // No country puts the month first with dots.
    const usual = yearLast[2] === '.' || first === second ? 'day-first' : undefined;
    const settled = order ?? provenDateOrder(date) ?? usual;
    if (!settled)
      return 'could be day/month or month/day; set the option `dateOrder` to day-first or month-first';
    return settled === 'day-first' ? [year, second, first] : [year, first, second];
  }
  const words = date.replace(/(?<=\d)(?:st|nd|rd|th)\b/, '').split(/[\s./-]+/);
  const month =
    MONTHS.findIndex((name) => words.some((word) => word.length >= 3 && name.startsWith(word))) + 1;
  const numbers = words.filter((word) => /^\d+$/.test(word)).map(Number);
  if (words.length !== 3 || numbers.length !== 2 || month === 0) return [Number.NaN];
  return numbers[0] > 31 ? [numbers[0], month, numbers[1]] : [numbers[1], month, numbers[0]];
}

function clockMs(clock: RegExpExecArray): number | string {
  const [
    ,
    hours,
    minutes,
    seconds = 0,
    fraction = 0,
    half,
    zone = 'z',
    sign,
    offsetHours = 0,
    offsetMinutes = 0,
  ] = clock;
  const zoneHours = ZONES.get(zone);
  if (zoneHours === undefined) return 'has an unknown or ambiguous time zone; write an offset such as -06:00';
  if (Number(hours) > (half ? 12 : 23) || Number(minutes) > 59 || Number(seconds) > 60) return Number.NaN;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const offset = sign
    ? Number(`${sign}1`) * (Number(offsetHours) * 60 + Number(offsetMinutes))
    : zoneHours * 60;
  return (hour * 60 + Number(minutes) - offset) * MINUTE_MS + Number(`${seconds}.${fraction}`) * 1000;
}
