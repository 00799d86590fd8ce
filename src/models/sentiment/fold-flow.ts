import type { JobContext } from '../../queue/job-context.js';
import { type SentimentFoldPart, sentimentFoldJob } from '../../queue/types/sentiment.js';
import { readValue, writeValue } from '../../store/blobs/values.js';
import type { Examples } from './examples.js';
import { type FoldMargins, fitFold, foldsOf } from './fit-fold.js';
import { planSentimentTraining } from './settings.js';

/** Characters of text × cells of the grid. Below it a fold takes about a second, which a job would double. */
const MIN_WORK_TO_FAN_OUT = 1_000_000;
/** Of the training's progress. The last fit takes the rest. */
export const FOLDS_SHARE = 0.7;

/** Fits every fold: here if that is quick, and otherwise as one job a fold. */
export async function fitFolds(
  examples: Examples,
  task: Omit<SentimentFoldPart, 'fold'>,
  job: JobContext,
): Promise<FoldMargins[]> {
  const plan = planSentimentTraining(task.request);
  const folds = foldsOf(examples, plan, task.seed);
  const work = examples.texts.reduce((characters, text) => characters + text.length, 0) * plan.cells.length;
  if (work >= MIN_WORK_TO_FAN_OUT) {
    const parts = folds.map((_, fold) => ({ ...task, fold }));
    const blobIds = await job.fanOut('folds', sentimentFoldJob, parts, FOLDS_SHARE);
    return Promise.all(blobIds.map((id) => readValue<FoldMargins>(job.db, id)));
  }
  const margins: FoldMargins[] = [];
  for (const fold of folds) {
    await job.progress((FOLDS_SHARE * margins.length) / folds.length, 'Cross-validating');
    margins.push(fitFold(examples, fold, plan));
  }
  return margins;
}

export async function fitFoldPart(
  { examplesId, request, seed, fold }: SentimentFoldPart,
  job: JobContext,
): Promise<string> {
  const examples = await readValue<Examples>(job.db, examplesId);
  const plan = planSentimentTraining(request);
  return writeValue(job.db, fitFold(examples, foldsOf(examples, plan, seed)[fold], plan), job.id);
}
