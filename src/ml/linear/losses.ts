/** A loss as a function of a row's margin and its target, with its first two derivatives by the margin. */
export interface Loss {
  value(margin: number, target: number): number;
  slope(margin: number, target: number): number;
  curvature(margin: number, target: number): number;
}

export function sigmoid(margin: number): number {
  return 1 / (1 + Math.exp(-margin));
}

/** How far a row falls short of the SVM's margin. */
function shortfall(margin: number, target: number): number {
  return Math.max(0, 1 - (2 * target - 1) * margin);
}

export const LOSSES = {
  /** Ridge regression. */
  squared: {
    value: (margin: number, target: number): number => (margin - target) ** 2 / 2,
    slope: (margin: number, target: number): number => margin - target,
    curvature: (): number => 1,
  },
  /** Logistic regression, on targets from 0 to 1. */
  logistic: {
    value: (margin: number, target: number): number =>
      Math.max(margin, 0) + Math.log1p(Math.exp(-Math.abs(margin))) - target * margin,
    slope: (margin: number, target: number): number => sigmoid(margin) - target,
    curvature: (margin: number): number => sigmoid(margin) * sigmoid(-margin),
  },
  /** A linear SVM, on targets of 0 or 1. */
  'squared-hinge': {
    value: (margin: number, target: number): number => shortfall(margin, target) ** 2,
    slope: (margin: number, target: number): number => -2 * (2 * target - 1) * shortfall(margin, target),
    curvature: (margin: number, target: number): number => (shortfall(margin, target) > 0 ? 2 : 0),
  },
} satisfies Record<string, Loss>;
