import { Suspension } from '../../queue/job-context.js';
import type { QueuedJob } from '../../queue/job-queue.js';
import { isForest, type Recipe } from './recipe.js';

/** Whether every fit by this recipe is left to the workers, and settles nothing that a later fit needs. */
export function fitsAtOnce(recipe: Recipe): boolean {
  return isForest(recipe) && !recipe.tune;
}

/**
 * Runs steps that fit by `recipe` in order, and returns their results. If it fits at once, a step that
 * must wait does not hold up the next: the workers get all parts together, and the job is replayed once.
 */
export async function together<Result>(recipe: Recipe, steps: (() => Promise<Result>)[]): Promise<Result[]> {
  const results: Result[] = [];
  const awaited: QueuedJob[] = [];
  for (const step of steps) {
    try {
      results.push(await step());
    } catch (error) {
      if (!(error instanceof Suspension && fitsAtOnce(recipe))) throw error;
      awaited.push(...error.children);
    }
  }
  if (results.length < steps.length) throw new Suspension(awaited);
  return results;
}
