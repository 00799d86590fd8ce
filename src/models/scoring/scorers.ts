import { commentScore, postOutlook, postScore } from '../score/kinds.js';
import { sentimentScorer } from '../sentiment/scorer.js';
import { scoreScorer } from './score-scorer.js';
import type { Scorer } from './scorer.js';

/** Every model that can score stored rows. */
export const SCORERS: Scorer[] = [
  sentimentScorer,
  ...[commentScore, postScore, postOutlook].map(scoreScorer),
];
