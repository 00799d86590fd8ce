import {
  auc,
  type Classification,
  classification,
  logLoss,
  mean,
  type Numbers,
  rocCurve,
} from '../../ml/metrics.js';
import { type BySide, SIDES } from './model.js';

const ROC_POINTS = 60;
const CALIBRATION_BINS = 10;

export interface SideEvaluation extends Classification {
  /** How many of the labels are on this side. */
  examples: number;
  /** Null if the labels are all on this side, or none is. */
  auc: number | null;
  logLoss: number;
  /** The mean gap between predicted and actual rates, over ten bands of probability. */
  calibrationError: number;
  threshold: number;
  roc: { falsePositiveRate: number; truePositiveRate: number }[];
}

export function evaluateSide(
  targets: Uint8Array,
  probabilities: Float64Array,
  fixedThreshold?: number,
): SideEvaluation {
  const examples = targets.reduce((sum, target) => sum + target, 0);
  const threshold = fixedThreshold ?? breakEvenThreshold(probabilities, examples);
  const area = auc(targets, probabilities);
  return {
    examples,
    auc: Number.isNaN(area) ? null : area,
    ...classification(targets, probabilities, threshold),
    logLoss: logLoss(targets, probabilities),
    calibrationError: calibrationError(targets, probabilities),
    threshold,
    roc: rocCurve(targets, probabilities, ROC_POINTS).map(({ falsePositiveRate, truePositiveRate }) => ({
      falsePositiveRate,
      truePositiveRate,
    })),
  };
}

/** Over the sides that have an AUC. */
export function meanAuc(targets: BySide<Numbers>, scores: BySide<Numbers>): number {
  return mean(SIDES.map((side) => auc(targets[side], scores[side])).filter((area) => !Number.isNaN(area)));
}

/**
 * Flags as many texts as are truly on the side, so that precision equals recall and percentages come out
 * right on average. The threshold of best F1 flags too many whenever the classifier is weak.
 */
function breakEvenThreshold(probabilities: Float64Array, examples: number): number {
  if (examples === 0 || examples === probabilities.length) return 0.5;
  const ascending = probabilities.toSorted();
  const firstFlagged = ascending.length - examples;
  return (ascending[firstFlagged - 1] + ascending[firstFlagged]) / 2;
}

function calibrationError(targets: Uint8Array, probabilities: Float64Array): number {
  const gaps = new Float64Array(CALIBRATION_BINS);
  for (const [row, probability] of probabilities.entries()) {
    gaps[Math.min(Math.floor(probability * CALIBRATION_BINS), CALIBRATION_BINS - 1)] +=
      probability - targets[row];
  }
  return gaps.reduce((sum, gap) => sum + Math.abs(gap), 0) / targets.length;
}
