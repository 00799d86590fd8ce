import type { JobContext } from '../../queue/job-context.js';
import type { RowRange } from '../../queue/types/scoring.js';
import { BLOCK_ROWS, listStaleBlocks, readBlockRevision } from '../../store/sentiment/blocks.js';
import {
  dropOutdatedPredictions,
  readUnscored,
  writePredictions,
} from '../../store/sentiment/predictions.js';
import { reportVersion } from '../../store/sentiment/report-version.js';
import { tallyBlock } from '../../store/sentiment/tally-block.js';
import type { LoadedModel } from '../registry/model-kind.js';
import type { Scorer } from '../scoring/scorer.js';
import { sentimentKind } from './kind.js';
import type { SentimentModel } from './model.js';

/** Bounds the text in memory, and the work that a crash loses. It divides `BLOCK_ROWS`. */
const PAGE_ROWS = 4096;

export const sentimentScorer: Scorer<SentimentModel> = {
  kind: sentimentKind,
  followsImports: true,
  async findPendingRanges(db, version): Promise<RowRange[]> {
    const blocks = await listStaleBlocks(db.pool, version.id);
    return blocks.map((block) => ({ first: block * BLOCK_ROWS, last: (block + 1) * BLOCK_ROWS - 1 }));
  },
  scoreRange: scoreBlock,
  complete: reportVersion,
};

async function scoreBlock(
  { model, version }: LoadedModel<SentimentModel>,
  { first, last }: RowRange,
  job: JobContext,
): Promise<number> {
  const { db } = job;
  const block = first / BLOCK_ROWS;
  const revision = await readBlockRevision(db.pool, block);
  await dropOutdatedPredictions(db, version.id, first, last);
  let scored = 0;
  for (let start = first; start <= last; start += PAGE_ROWS) {
    await job.progress((start - first) / BLOCK_ROWS, 'Scoring');
    const comments = await readUnscored(db, version.id, start, start + PAGE_ROWS - 1);
    const predictions = comments.map(({ seq, body, bodyHash }) => ({
      seq,
      bodyHash,
      ...model.probabilities(body),
    }));
    scored += await writePredictions(db, version.id, model.thresholds, predictions);
  }
  await tallyBlock(db, version.id, block, revision);
  return scored;
}
