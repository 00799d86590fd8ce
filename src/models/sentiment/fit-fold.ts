import { type Fold, stratifiedFolds } from '../../ml/folds.js';
import { predictLinear } from '../../ml/linear/fit-linear.js';
import { type Examples, selectExamples, targetsOf } from './examples.js';
import { featureKey, fitFeatures, transformFeatures } from './features.js';
import { fitLearners, viewOf } from './learners.js';
import type { TrainingPlan } from './settings.js';

/** For each cell of the grid, then each of its learners: the margins of the fold's test rows. */
export type FoldMargins = Float64Array[][];

export function foldsOf(examples: Examples, plan: TrainingPlan, seed: number): Fold[] {
  return stratifiedFolds(examples.values, plan.folds, seed);
}

/** Even the vocabularies are learned without the test rows. Cells with the same features share them. */
export function fitFold(examples: Examples, { train, test }: Fold, { cells }: TrainingPlan): FoldMargins {
  const learned = selectExamples(examples, train);
  const tested = selectExamples(examples, test);
  const targets = targetsOf(learned);
  const margins: FoldMargins = [];
  for (const key of new Set(cells.map(featureKey))) {
    const alike = cells.filter((cell) => featureKey(cell) === key);
    const features = fitFeatures(learned.texts, alike[0]);
    const testViews = transformFeatures(tested.texts, features, alike[0]);
    for (const cell of alike) {
      margins[cells.indexOf(cell)] = fitLearners(features.views, targets, cell).map((learner) =>
        predictLinear(learner, viewOf(testViews, learner.view).matrix),
      );
    }
  }
  return margins;
}
