import { ExplainedError } from '../../errors.js';
import type { Fields } from '../formats/source-row.js';
import type { ArcticShift, Search } from './arctic-shift.js';

/** Every row before `second` has been taken, and of those in it, the ones in `seen`. */
export interface Place {
  second: number;
  seen: string[];
}

export interface Step {
  records: Fields[];
  place: Place;
}

interface Walk extends Pick<Search, 'endpoint' | 'subreddit'> {
  start: Place;
  /** Epoch seconds, not included. */
  end: number;
}

/**
 * Every row from `start` to `end`, once. The API has no cursor, and rows may tie in time at a page's
 * edge, so each request asks again for the last second, and the rows seen in it are dropped.
 */
export async function* walkPages(
  service: ArcticShift,
  { start, end, ...search }: Walk,
  warn: (warning: string) => void,
): AsyncGenerator<Step> {
  let place = start;
  // 1 until a reply shows that `after` includes its own second.
  let slack = 1;
  let wasEmpty = false;
  while (place.second < end) {
    const { second } = place;
    const after = second - slack;
    const page = await service.search({ ...search, after, before: end, sort: 'asc' });
    // A busy service may answer with nothing, so only a second empty page is the end.
    if (page.records.length === 0 && wasEmpty) return;
    wasEmpty = page.records.length === 0;
    if (wasEmpty) continue;

    const times = page.records.map(secondOf).filter(Number.isFinite);
    const lastSecond = Math.max(...times);
    if (lastSecond < after)
      throw new ExplainedError('Arctic Shift answered with rows from outside the dates asked for.');
    const learnsBound = slack === 1 && times.includes(after);
    if (learnsBound) slack = 0;
    let records = unseen(page.records, place, end);
    if (lastSecond > second || learnsBound) {
      place = advance(place, records, Math.max(second, lastSecond));
    } else {
      if (page.isFull) {
        // One second fills a page, so the rest of it can be reached only from its other end.
        const more = await service.search({
          ...search,
          after,
          before: second + slack,
          sort: 'desc',
          limit: 'auto',
        });
        records = [...records, ...unseen(more.records, advance(place, records, second), second + 1)];
        if (more.isFull)
          warn(
            `More rows share the second ${new Date(second * 1000).toISOString()} than a page holds. Some may be missing.`,
          );
      }
      place = { second: second + 1, seen: [] };
    }
    yield { records, place };
  }
}

/** A row with no time is let through, to be rejected with its reason or imported without one. */
function unseen(records: Fields[], { second, seen }: Place, end: number): Fields[] {
  return records.filter((record) => {
    const time = secondOf(record);
    return !(time < second || time >= end || seen.includes(String(record.id)));
  });
}

function advance(place: Place, records: Fields[], second: number): Place {
  const taken = records.filter((record) => secondOf(record) === second).map(({ id }) => String(id));
  return { second, seen: second === place.second ? [...place.seen, ...taken] : taken };
}

function secondOf(record: Fields): number {
  return Math.floor(Number(record.created_utc ?? Number.NaN));
}
