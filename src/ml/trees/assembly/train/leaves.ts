import { Node } from './node';
import { gradientOf, hessianOf } from './pair';
import { Loss, work } from './workspace';

/** Caps a step in log-odds. Without L2, a few confident mistakes would make it all but infinite. */
const MAX_LOGISTIC_STEP: f64 = 10;

export function setLeafValue(leaf: Node): void {
  leaf.value = leaf.total === 0 ? 0 : f32(newtonStep(leaf.total) * work.shrinkage);
}

function newtonStep(total: i64): f64 {
  const step = (-gradientOf(total) * work.gradientUnit) / (hessianOf(total) * work.hessianUnit + work.l2);
  return work.loss === Loss.Logistic ? max(-MAX_LOGISTIC_STEP, min(step, MAX_LOGISTIC_STEP)) : step;
}
