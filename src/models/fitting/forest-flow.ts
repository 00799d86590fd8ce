import type { Ensemble, Trees } from '../../ml/trees/ensemble.js';
import type { JobContext } from '../../queue/job-context.js';
import { type ForestPart, growTreesJob } from '../../queue/types/fitting.js';
import { readValue, writeValue } from '../../store/blobs/values.js';
import { assemble, type FitTask, growTrees } from './fit-here.js';
import { type ForestRecipe, parseRecipe } from './recipe.js';
import { fetchDataset, shareDataset } from './shared-dataset.js';

const MAX_PARTS = 24;
const EXACT_TREES_PER_PART = 8;

/**
 * A part of our own forest bins the matrix anew, which costs as much as five trees. So as the forest
 * grows, its parts get both more and larger: 4 of 25 trees, or 8 of 50.
 */
function countParts({ algorithm, params: { numTrees } }: ForestRecipe): number {
  const parts = algorithm === 'random-forest' ? 0.4 * Math.sqrt(numTrees) : numTrees / EXACT_TREES_PER_PART;
  return Math.min(MAX_PARTS, Math.ceil(parts));
}

/** Has the workers grow a forest, a range of its trees each. They add `share` to the job's progress. */
export async function growForestOnFleet(
  job: JobContext,
  key: string,
  task: FitTask & { recipe: ForestRecipe },
  share: number,
): Promise<Ensemble> {
  const { algorithm, params } = task.recipe;
  const data = await shareDataset(job, key, task.data);
  const count = countParts(task.recipe);
  const edge = (part: number): number => Math.round((params.numTrees * part) / count);
  const common = { data, objective: task.objective, algorithm, params, seed: task.seed };
  const parts = Array.from({ length: count }, (_, part) => ({
    ...common,
    first: edge(part),
    end: edge(part + 1),
  }));
  const results = await job.fanOut(`${key}: trees`, growTreesJob, parts, share);
  return assemble(task, await Promise.all(results.map(({ treesId }) => readValue<Trees>(job.db, treesId))));
}

export async function growForestPart(part: ForestPart, job: JobContext): Promise<{ treesId: string }> {
  const data = await fetchDataset(job.db, part.data);
  const run = { seed: part.seed, threads: job.threads, onProgress: job.progress };
  const trees = await growTrees(data, parseRecipe(part) as ForestRecipe, run, part);
  return { treesId: await writeValue(job.db, trees, job.id) };
}
