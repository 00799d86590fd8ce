import { setTimeout as sleep } from 'node:timers/promises';
import { ExplainedError } from '../errors.js';
import { findJob } from '../store/jobs/find-jobs.js';
import type { Session } from './with-store.js';

const POLL_PAUSE_MS = 250;
/** Without a terminal each report is a new line, so they come in steps of this many percent. */
const PLAIN_STEP_PERCENT = 10;

/** Shows a job's progress until it ends, and returns its result. Undefined if the command is stopped first. */
export async function followJob<Result>(
  { db, stopping }: Session,
  id: string,
  title: string,
): Promise<Result | undefined> {
  let shownStep = -1;
  try {
    for (; !stopping.aborted; await sleep(POLL_PAUSE_MS)) {
      const job = await findJob(db, id);
      if (job?.state === 'completed') return job.result as Result;
      if (!job || job.finishedAt) throw new ExplainedError(job?.error ?? `${title} was cancelled.`);
      const percent = Math.floor(job.progress * 100);
      const line = `${title} ${percent}%  ${job.stage ?? (job.state === 'waiting' ? 'waiting for a worker' : '')}`;
      const step = Math.floor(percent / PLAIN_STEP_PERCENT);
      if (process.stderr.isTTY) rewriteLine(line);
      else if (step > shownStep) console.error(line);
      shownStep = step;
    }
    return undefined;
  } finally {
    if (process.stderr.isTTY) rewriteLine('');
  }
}

function rewriteLine(line: string): void {
  process.stderr.cursorTo(0);
  process.stderr.write(line.slice(0, process.stderr.columns - 1));
  process.stderr.clearLine(1);
}
