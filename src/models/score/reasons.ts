import type { Clues } from '../../features/knowledge.js';
import type { FeatureSet, Topic } from '../../features/topic.js';

const MAX_REASONS = 5;
/** Half a percent of the score. */
const MIN_EFFECT = 0.005;

export interface Reason {
  feature: string;
  effect: number;
  text: string;
}

/** The topics that moved a prediction most, strongest first. `contributions` are by column. */
export function findReasons(
  features: FeatureSet,
  clues: Clues,
  contributions: Float64Array,
  effectOf: (contribution: number) => number,
): Reason[] {
  const sums = new Map<Topic, number>();
  features.topics.forEach((topic, column) => {
    sums.set(topic, (sums.get(topic) ?? 0) + contributions[column]);
  });
  const ranked = Array.from(sums, ([topic, sum]) => ({ topic, effect: effectOf(sum) }))
    .filter(({ effect }) => Math.abs(effect) >= MIN_EFFECT)
    .sort((a, b) => Math.abs(b.effect) - Math.abs(a.effect));

  const reasons: Reason[] = [];
  for (const { topic, effect } of ranked) {
    const text = topic.describe(clues, effect);
    if (text !== null) reasons.push({ feature: topic.name, effect, text });
    if (reasons.length === MAX_REASONS) break;
  }
  return reasons;
}
