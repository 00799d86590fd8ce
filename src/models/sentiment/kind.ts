import { submitJob } from '../../queue/submit-job.js';
import { scoreJob } from '../../queue/types/scoring.js';
import type { ModelKind } from '../registry/model-kind.js';
import { SentimentModel, type SentimentPayload } from './model.js';

export const sentimentKind: ModelKind<SentimentModel> = {
  name: 'sentiment',
  formatVersion: 1,
  load: (payload: SentimentPayload) => new SentimentModel(payload),
  onPromoted: (db, { target }) => submitJob(db, scoreJob, { model: 'sentiment', target, automatic: true }),
};
