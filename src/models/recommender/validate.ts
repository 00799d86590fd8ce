import type { Interactions } from '../../ml/recommend/interactions.js';
import { judgeRanker, type RankingQuality, type RankingTask } from '../../ml/recommend/ranking.js';
import type { JobContext } from '../../queue/job-context.js';
import { readValue } from '../../store/blobs/values.js';
import { fitRecipe, rankerOf } from './kind.js';
import type { Recipe } from './recipes.js';

/** The length of the list that recall and NDCG judge. */
export const CUTOFF = 30;

export interface ValidationSplit {
  training: Interactions;
  tasks: RankingTask[];
}

/** One worker's share of the flow: fits a recipe without the validation authors, and judges it on them. */
export async function validateRecipe(
  { splitId, recipe, seed }: { splitId: string; recipe: unknown; seed: number },
  job: JobContext,
): Promise<RankingQuality> {
  const { training, tasks } = await readValue<ValidationSplit>(job.db, splitId);
  const ranker = rankerOf(fitRecipe(training, recipe as Recipe, seed));
  return judgeRanker(ranker, training.columns, tasks, CUTOFF);
}
