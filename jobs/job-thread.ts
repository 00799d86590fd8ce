import { Piscina } from 'piscina';
import { messageOf } from '../src/errors.js';
import type { ClaimedJob } from '../src/store/jobs/claim-job.js';
import type { Outcome, ThreadSetup } from './thread.js';

/** An idle thread ends after this long, and gives back its memory and connections. */
const IDLE_TIMEOUT_MS = 30_000;
/** A job that grew the process by this much has left garbage, which ending the thread frees at once. */
const FRESH_THREAD_AFTER_BYTES = 300 * 2 ** 20;

/** The thread on which one lane's jobs run, so that the event loop stays free for locks and requests. */
export class JobThread {
  readonly #setup: ThreadSetup;
  readonly #niceness: number;
  #pool: Piscina<ClaimedJob, Outcome> | undefined;

  constructor(setup: ThreadSetup, niceness: number) {
    this.#setup = setup;
    this.#niceness = niceness;
  }

  /** Aborting ends the thread wherever it is. */
  async run(job: ClaimedJob, signal: AbortSignal): Promise<Outcome> {
    this.#pool ??= this.#open();
    const residentBefore = process.memoryUsage.rss();
    try {
      return await this.#pool.run(job, { signal });
    } catch (error) {
      // The thread died, such as by running out of memory.
      return { kind: 'failed', message: messageOf(error), worthRetrying: true };
    } finally {
      if (process.memoryUsage.rss() - residentBefore > FRESH_THREAD_AFTER_BYTES) await this.close();
    }
  }

  async close(): Promise<void> {
    const pool = this.#pool;
    this.#pool = undefined;
    await pool?.destroy();
  }

  #open(): Piscina<ClaimedJob, Outcome> {
    const pool = new Piscina<ClaimedJob, Outcome>({
      filename: new URL('./thread.js', import.meta.url).href,
      workerData: this.#setup,
      minThreads: 0,
      maxThreads: 1,
      idleTimeout: IDLE_TIMEOUT_MS,
      niceIncrement: this.#niceness,
      // The default blocks an idle thread, whose connections would then miss being closed.
      atomics: 'disabled',
    });
    // An idle thread that dies is replaced, and has no job to blame.
    pool.on('error', () => {});
    return pool;
  }
}
