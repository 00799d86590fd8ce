const LOCALE = 'en-US';
const MISSING = '–';

type Maybe<Value> = Value | null | undefined;

export function formatNumber(value: Maybe<number>, digits = 0, signed = false): string {
  if (value === null || value === undefined) return MISSING;
  const signDisplay = signed ? 'exceptZero' : 'negative';
  return value
    .toLocaleString(LOCALE, { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay })
    .replace('-', '−');
}

/** A decimal only where it matters: 4.2, but 53. */
export function formatScore(score: Maybe<number>): string {
  return formatNumber(score, Math.abs(score ?? 0) < 10 && !Number.isInteger(score) ? 1 : 0);
}

export function formatPercent(percent: Maybe<number>, digits = 0): string {
  return percent === null || percent === undefined ? MISSING : `${formatNumber(percent, digits)}%`;
}

export function formatCount(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(count)} ${Math.abs(count) === 1 ? noun : plural}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 60) return `${formatNumber(seconds, seconds < 10 ? 1 : 0)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 120 ? `${minutes} min` : `${formatNumber(minutes / 60, 1)} h`;
}

/** In UTC, like the days that the API groups by. */
export function formatDay(time: Maybe<string | Date>): string {
  return time ? new Date(time).toLocaleDateString(LOCALE, { dateStyle: 'medium', timeZone: 'UTC' }) : MISSING;
}

/** In the reader's time zone. */
export function formatTime(time: Maybe<string>): string {
  if (!time) return MISSING;
  return new Date(time).toLocaleString(LOCALE, { dateStyle: 'medium', timeStyle: 'short', hourCycle: 'h23' });
}

export function formatHour(hour: number): string {
  return `${String(hour).padStart(2, '0')}:00`;
}

/** `threadAge` and `very-positive` become `Thread age` and `Very positive`. */
export function humanize(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z])/g, '$1 $2').replace(/[-_]/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1).toLowerCase();
}

export function shorten(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : text;
}

export function formatShare(share: Maybe<number>, digits = 0): string {
  return formatPercent(typeof share === 'number' ? 100 * share : null, digits);
}

/** Many dumps hold comments without their posts. */
export function titleOf(id: string, title: Maybe<string>): string {
  return title ?? `Thread ${id}`;
}

export function formatCompact(value: number): string {
  return value.toLocaleString(LOCALE, { notation: 'compact' }).replace('-', '−');
}
