import { MAX_CATEGORIES } from './dataset.js';
import { type Ensemble, linkNodes, NodeKind } from './ensemble.js';

export interface FeatureLabel {
  name: string;
  /** The name of each code, for a categorical feature. */
  categories?: readonly string[];
}

/**
 * One tree as indented if and else lines. The leaves of a lone tree show `outcomeOf` its prediction, and
 * those of one among many show what they add.
 */
export function dumpTree(
  ensemble: Ensemble,
  tree: number,
  labels: readonly FeatureLabel[],
  outcomeOf = (value: number): number => value,
): string {
  const { kinds, features, thresholds, values, weights, treeSizes, base } = ensemble;
  if (!(tree in treeSizes)) throw new RangeError(`There is no tree ${tree} among ${treeSizes.length}`);
  const { roots, leftChildren, setStarts } = linkNodes(ensemble);
  const isLone = treeSizes.length === 1 && ensemble.link !== 'logistic';
  const lines: string[] = [];

  const leftCondition = (node: number): string => {
    const label = labels[features[node]];
    if (kinds[node] === NodeKind.categories) {
      return categoryCondition(ensemble.categorySets.subarray(setStarts[node]), label);
    }
    if (thresholds[node] === Infinity) return `${label.name} is known`;
    if (thresholds[node] === -Infinity) return `${label.name} is missing`;
    const orMissing = kinds[node] === NodeKind.missingLeft ? ' or missing' : '';
    return `${label.name} <= ${rounded(thresholds[node], 7)}${orMissing}`;
  };

  const visit = (node: number, indent: string): void => {
    if (kinds[node] === NodeKind.leaf) {
      const outcome = isLone
        ? `predict ${rounded(outcomeOf(base + values[node]), 4)}`
        : `add ${rounded(values[node], 4)}`;
      lines.push(`${indent}${outcome} (weight ${rounded(weights[node], 7)})`);
      return;
    }
    lines.push(`${indent}if ${leftCondition(node)}`);
    visit(leftChildren[node], `${indent}  `);
    lines.push(`${indent}else`);
    visit(leftChildren[node] + 1, `${indent}  `);
  };
  visit(roots[tree], '');
  return lines.join('\n');
}

/** Lists the side that missing and unseen categories do not take, which is the finite one. */
function categoryCondition(set: Uint32Array, { name, categories }: FeatureLabel): string {
  const goesRight = (bit: number): boolean => ((set[bit >> 5] >>> (bit & 31)) & 1) === 1;
  const listed = Array.from({ length: MAX_CATEGORIES }, (_, code) => code)
    .filter((code) => goesRight(code + 1) !== goesRight(0))
    .map((code) => JSON.stringify(categories?.[code] ?? code));
  return `${name} ${goesRight(0) ? 'in' : 'not in'} {${listed.join(', ')}}`;
}

function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}
