import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { ExplainedError, messageOf } from '../../errors.js';
import { packageVersion } from '../../package-root.js';
import type { Fields } from '../formats/source-row.js';

export const MAX_PAGE_ROWS = 100;
const MIN_PAGE_ROWS = 10;
/** The service asks for no more than a couple of requests a second. */
const REQUEST_GAP_MS = 500;
const REQUEST_TIMEOUT_MS = 60_000;
/** Pauses double from a second, so these tries span about two minutes. */
const MAX_TRIES = 8;
const FIRST_PAUSE_MS = 1000;
/** A reset header beyond this is a mistake, or in another unit. */
const MAX_WAIT_MS = 600_000;
const COMPLAINT_CHARS = 200;

const replySchema = z.object({ data: z.array(z.looseObject({})).nullish(), error: z.string().nullish() });

export interface Search {
  endpoint: 'posts' | 'comments';
  subreddit: string;
  /** Epoch seconds. The service does not say whether the bounds are inclusive. */
  after: number;
  before: number;
  sort: 'asc' | 'desc';
  /** Lets the service give more than its usual most. */
  limit?: 'auto';
}

export interface Page {
  records: Fields[];
  /** Whether the page has as many rows as were asked for. */
  isFull: boolean;
}

interface Attempt {
  status: number;
  records?: Fields[] | null;
  complaint: string;
}

/** A polite client of the Arctic Shift search API. */
export class ArcticShift {
  readonly #baseUrl: string;
  readonly #wait: (milliseconds: number) => Promise<unknown>;
  #pageRows = MAX_PAGE_ROWS;
  #readyAt = 0;

  constructor(baseUrl: string, wait: (milliseconds: number) => Promise<unknown> = sleep) {
    this.#baseUrl = baseUrl.replace(/\/+(?:api\/*)?$/, '');
    this.#wait = wait;
  }

  async search({ endpoint, limit, ...search }: Search): Promise<Page> {
    for (let tries = 1; ; tries++) {
      const pageRows = this.#pageRows;
      const query = Object.entries({ ...search, limit: limit ?? pageRows }).map(([name, value]) => [
        name,
        String(value),
      ]);
      const { status, records, complaint } = await this.#request(
        `/api/${endpoint}/search?${new URLSearchParams(query)}`,
      );
      if (records) {
        this.#pageRows = Math.min(MAX_PAGE_ROWS, pageRows + MIN_PAGE_ROWS);
        return { records, isFull: records.length >= (limit ? MAX_PAGE_ROWS : pageRows) };
      }
      const mayPass = status < 300 || status >= 500 || [408, 422, 429].includes(status);
      if (!mayPass) throw new ExplainedError(`Arctic Shift refused the request (${complaint}).`);
      if (tries === MAX_TRIES) {
        throw new ExplainedError(
          `Arctic Shift failed ${MAX_TRIES} times in a row (${complaint}). Ask again to go on from here.`,
        );
      }
      // 422 is its time-out, which a smaller page may escape.
      if (status === 422) this.#pageRows = Math.max(MIN_PAGE_ROWS, Math.floor(pageRows / 2));
      this.#holdOff(FIRST_PAUSE_MS * 2 ** (tries - 1));
    }
  }

  /** The status is 0 if there was no whole reply. */
  async #request(path: string): Promise<Attempt> {
    await this.#wait(Math.max(0, this.#readyAt - Date.now()));
    this.#readyAt = Date.now() + REQUEST_GAP_MS;
    try {
      const response = await fetch(this.#baseUrl + path, {
        headers: { 'user-agent': `karmacast/${packageVersion}` },
        signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
      });
      const { status, headers } = response;
      if (status === 429 || headers.get('x-ratelimit-remaining') === '0') {
        this.#holdOff(1000 * Number(headers.get('x-ratelimit-reset') ?? headers.get('retry-after')));
      }
      const reply = replySchema.safeParse(await response.json().catch(() => undefined)).data;
      const reason = reply?.error?.slice(0, COMPLAINT_CHARS) ?? 'the reply holds no data';
      return {
        status,
        records: response.ok && !reply?.error ? reply?.data : null,
        complaint: `HTTP ${status}: ${reason}`,
      };
    } catch (error) {
      return { status: 0, complaint: messageOf((error as Error).cause ?? error) };
    }
  }

  #holdOff(milliseconds: number): void {
    this.#readyAt = Math.max(this.#readyAt, Date.now() + Math.min(milliseconds || 0, MAX_WAIT_MS));
  }
}
