import { createRequire } from 'node:module';

// The package has no types.
const { SentimentIntensityAnalyzer } = createRequire(import.meta.url)('vader-sentiment');

export default function packageCompounds(texts: string[]): number[] {
  return texts.map((text) => SentimentIntensityAnalyzer.polarity_scores(text).compound);
}
