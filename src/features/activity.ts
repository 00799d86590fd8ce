import { countBelow } from './sorted.js';
import { MINUTE } from './time.js';

/** The longest window that any feature looks back over. */
export const ACTIVITY_WINDOW_MINUTES = 60;

/** A subreddit's comments by minute. */
export class Activity {
  readonly #minutes: Float64Array;
  readonly #totals: Float64Array;

  /** `minutes` count from the epoch and ascend; `counts` are the comments in each. */
  constructor(minutes: ArrayLike<number>, counts: ArrayLike<number>) {
    this.#minutes = Float64Array.from(minutes);
    this.#totals = new Float64Array(counts.length + 1);
    for (let at = 0; at < counts.length; at++) this.#totals[at + 1] = this.#totals[at] + counts[at];
  }

  /** Comments in the whole minutes before `time`. Its own minute is left out, as part of that is the future. */
  before(time: number, minutes: number): number {
    const now = Math.floor(time / MINUTE);
    return (
      this.#totals[countBelow(this.#minutes, now)] - this.#totals[countBelow(this.#minutes, now - minutes)]
    );
  }
}

export const NO_ACTIVITY = new Activity([], []);
