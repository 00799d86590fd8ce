import type { JobContext } from '../../queue/job-context.js';
import {
  compactBlockChanges,
  listStaleBlocks,
  readBlockRevision,
  VADER_VERSION_ID,
} from '../../store/sentiment/blocks.js';
import { tallyBlock } from '../../store/sentiment/tally-block.js';

/** Imports store VADER's score with each comment, so there is nothing to predict: only tallies to renew. */
export async function tallyVader(job: JobContext): Promise<number> {
  const { db } = job;
  await compactBlockChanges(db.pool);
  const blocks = await listStaleBlocks(db.pool, VADER_VERSION_ID);
  for (const [done, block] of blocks.entries()) {
    await job.progress(done / blocks.length, 'Tallying');
    await tallyBlock(db, VADER_VERSION_ID, block, await readBlockRevision(db.pool, block));
  }
  return blocks.length;
}
