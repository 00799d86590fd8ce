import { NotFoundError } from '../../errors.js';
import { scoreOfValue } from '../../features/score-scale.js';
import { dumpTree } from '../../ml/trees/dump.js';
import { ScoreModel } from '../score/score-model.js';
import type { VoteModel } from '../score/vote-model.js';

/** One of the trees that predict a model's score or vote when it has the fullest context. They count from 1. */
export function describeTree(model: ScoreModel | VoteModel, number: number): string {
  const [head] = model.data.heads;
  const count = 'trees' in head ? head.trees.treeSizes.length : 0;
  if (!('trees' in head) || number > count) {
    throw new NotFoundError(`There is no tree ${number}: this version has ${count}.`);
  }
  // The subreddit is the one categorical feature.
  const categories = model.data.knowledge.communities.map(({ key }) => key);
  const labels = head.columns.map((name) => ({ name, categories }));
  const outcomeOf = (value: number): number =>
    model instanceof ScoreModel ? scoreOfValue(model.data.scale, value) : value;
  return dumpTree(head.trees, number - 1, labels, outcomeOf);
}
