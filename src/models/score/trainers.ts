import type { Trainer } from '../training/trainer.js';
import { commentScore, postOutlook, postScore } from './kinds.js';
import { scoreTrainer } from './training/train-score.js';
import { voteTrainer } from './training/train-vote.js';

/** Every model that learns from stored scores, in the order in which `{}` trains them. */
export const SCORE_TRAINERS: Trainer[] = [
  ...[commentScore, postScore, postOutlook].map(scoreTrainer),
  voteTrainer,
];
