import { ExplainedError } from '../../errors.js';
import { type JobContext, Suspension } from '../../queue/job-context.js';
import { type TrainRequest, type TrainResult, trainModelJob } from '../../queue/types/training.js';
import { hasEarlierUnfinished } from '../../store/jobs/find-jobs.js';
import { planTraining } from './plan-training.js';

/**
 * Trains what a request asks for, one model after another, so that the first is live early and each
 * has all the workers. A model that fails does not stop the rest.
 */
export async function trainAll(request: TrainRequest, job: JobContext): Promise<TrainResult> {
  // Whoever uploads a file and then asks to train means to train on that file.
  if (await hasEarlierUnfinished(job.db, 'import', job.id)) throw new Suspension();

  const plan = await job.once('plan', () => planTraining(job.db, request));
  const result: TrainResult = { models: [], skipped: plan.skipped };
  for (const { name, target } of plan.models) {
    const payload = { ...request, model: name, target: target || undefined };
    try {
      result.models.push(
        ...(await job.fanOut(`${name} ${target}`.trim(), trainModelJob, [payload], 1 / plan.models.length)),
      );
    } catch (error) {
      if (!(error instanceof ExplainedError)) throw error;
      result.skipped.push({ name, target: target || null, reason: error.message });
    }
  }
  if (result.models.length === 0) {
    const reasons = result.skipped.map(({ name, reason }) => `${name}: ${reason}`);
    throw new ExplainedError(`No model was trained. ${reasons.join(' ')}`);
  }
  return result;
}
