import { NotFoundError } from '../errors.js';
import type { ModelName } from '../queue/types/training.js';
import { influenceTrainer } from './influence/trainer.js';
import { recommenderTrainer } from './recommender/trainer.js';
import { SCORE_TRAINERS } from './score/trainers.js';
import { sentimentTrainer } from './sentiment/trainer.js';
import type { Trainer } from './training/trainer.js';

/** Every model, in the order in which `{}` trains them. */
export const TRAINERS: Trainer[] = [
  ...SCORE_TRAINERS,
  sentimentTrainer,
  recommenderTrainer,
  influenceTrainer,
];

export function getTrainer(name: ModelName): Trainer {
  const trainer = TRAINERS.find(({ kind }) => kind.name === name);
  if (!trainer) throw new NotFoundError(`There is no model named ${name}.`);
  return trainer;
}
