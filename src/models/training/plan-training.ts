import { InvalidInputError, NotEnoughDataError } from '../../errors.js';
import type { ModelName, TrainRequest, TrainResult } from '../../queue/types/training.js';
import type { Database } from '../../store/database.js';
import { getTrainer, TRAINERS } from '../catalog.js';
import type { Trainer } from './trainer.js';

export interface TrainingPlan {
  models: { name: ModelName; target: string }[];
  skipped: TrainResult['skipped'];
}

/** Refuses a bad request before it becomes a job. */
export function checkTrainRequest(request: TrainRequest): void {
  for (const trainer of trainersFor(request)) trainer.check(request);
}

export async function planTraining(db: Database, request: TrainRequest): Promise<TrainingPlan> {
  const plan: TrainingPlan = { models: [], skipped: [] };
  for (const trainer of trainersFor(request)) {
    const { name } = trainer.kind;
    try {
      for (const target of await trainer.findTargets(db, request)) plan.models.push({ name, target });
    } catch (error) {
      if (!(error instanceof NotEnoughDataError)) throw error;
      plan.skipped.push({ name, target: request.target ?? null, reason: error.message });
    }
  }
  return plan;
}

function trainersFor(request: TrainRequest): Trainer[] {
  if (request.target !== undefined) {
    if ((request.model ?? 'sentiment') === 'sentiment') return [getTrainer('sentiment')];
    throw new InvalidInputError('target', `only sentiment has targets, not ${request.model}`);
  }
  if (request.model) return [getTrainer(request.model)];
  // These mean something else to each model, so alone they speak of the main one.
  const { algorithm, params, featureSet, split } = request;
  return algorithm || params || featureSet || split ? [getTrainer('comment-score')] : TRAINERS;
}
