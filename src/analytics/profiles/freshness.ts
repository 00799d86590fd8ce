import { setTimeout as sleep } from 'node:timers/promises';
import { profileJob } from '../../queue/types/exploring.js';
import type { Database } from '../../store/database.js';
import { hasUnfinishedJobSince } from '../../store/profiles/find-profiles.js';

/** Enough to profile a small corpus. A large one's readers get the earlier profile meanwhile. */
const GRACE_MS = 8000;
const POLL_MS = 100;

/** Whoever looks straight after an import expects to see it, so a job that has just been queued is given a moment. */
export async function awaitFreshProfiles(db: Database): Promise<void> {
  const deadline = Date.now() + GRACE_MS;
  while (
    Date.now() < deadline &&
    (await hasUnfinishedJobSince(db, profileJob.name, new Date(Date.now() - GRACE_MS)))
  ) {
    await sleep(POLL_MS);
  }
}
