import { Items } from './memory';
import { Node } from './node';
import { gradientOf, hessianOf } from './pair';
import { Loss, work } from './workspace';

/** Caps a step in log-odds. Without L2, a few confident mistakes would make it all but infinite. */
const MAX_LOGISTIC_STEP: f64 = 10;

export function setLeafValue(leaf: Node): void {
  let step: f64 = 0;
  if (leaf.total !== 0) step = work.loss === Loss.Quantile ? residualQuantile(leaf) : newtonStep(leaf.total);
  leaf.value = f32(step * work.shrinkage);
}

function newtonStep(total: i64): f64 {
  const step = (-gradientOf(total) * work.gradientUnit) / (hessianOf(total) * work.hessianUnit + work.l2);
  return work.loss === Loss.Logistic ? max(-MAX_LOGISTIC_STEP, min(step, MAX_LOGISTIC_STEP)) : step;
}

/** The pinball loss has no curvature for a Newton step, so this finds its minimum by a weighted quickselect. */
function residualQuantile(leaf: Node): f32 {
  const rows = work.sample.from(leaf.begin);
  let wanted = f64(hessianOf(leaf.total)) * work.quantile;
  let low = 0;
  let high = leaf.size;
  while (true) {
    const pivot = residualOf(rows[(low + high) / 2]);
    let belowEnd = low;
    let aboveStart = high;
    let below: f64 = 0;
    let equal: f64 = 0;
    for (let index = low; index < aboveStart; ) {
      const residual = residualOf(rows[index]);
      if (residual > pivot) {
        swap(rows, index, --aboveStart);
      } else if (residual < pivot) {
        below += hessianOf(work.pairs[rows[index]]);
        swap(rows, index++, belowEnd++);
      } else {
        equal += hessianOf(work.pairs[rows[index++]]);
      }
    }
    if (wanted <= below && belowEnd > low) {
      high = belowEnd;
    } else if (wanted > below + equal && aboveStart < high) {
      wanted -= below + equal;
      low = aboveStart;
    } else {
      return pivot;
    }
  }
}

function residualOf(row: i32): f32 {
  return work.targets[row] - work.margins[row];
}

function swap(rows: Items<i32>, first: i32, second: i32): void {
  const held = rows[first];
  rows[first] = rows[second];
  rows[second] = held;
}
