import type { ReactNode } from 'react';
import { usePost } from '../../api/queries.js';
import type { ScorePrediction, SentimentPrediction, VotePrediction } from '../../api/replies.js';
import { SignedBar } from '../../charts/bars.js';
import { formatNumber, formatScore, formatShare, humanize } from '../../format.js';
import { type Stat, Stats } from '../../ui/blocks.js';
import { ScoreRange } from './score-range.js';

/** Keeps the bars of tiny effects short. */
const LEAST_FULL_EFFECT = 0.4;

interface ForecastProps {
  prediction: ScorePrediction;
  /** All wordings on show, this one included. */
  rivals: ScorePrediction[];
  draft: { title: string | null; body: string };
}

export function Forecast({ prediction, rivals, draft }: ForecastProps): ReactNode {
  const { score, expectedScore, interval, percentile, downvoteProbability, reasons } = prediction;
  const vote = usePost<VotePrediction>('/predict/vote', draft.title ? null : draft);
  const sentiment = usePost<SentimentPrediction>('/predict/sentiment', {
    text: `${draft.title ?? ''}\n${draft.body}`.trim(),
  });
  const effects = rivals.flatMap((rival) => rival.reasons.map(({ effect }) => Math.abs(effect)));
  const fullEffect = Math.max(LEAST_FULL_EFFECT, ...effects);
  const stats: Stat[] = [
    ...(vote.data ? [voteStat(vote.data)] : []),
    { label: 'Downvote risk', value: formatShare(downvoteProbability), note: 'ends at 0 or below' },
    ...(sentiment.data ? [toneStat(sentiment.data)] : []),
  ];
  return (
    <div className="forecast">
      <div className="headline">
        <output aria-label="Likely score">{formatScore(score)}</output>
        <div>
          <strong>Likely score, above {percentile}% of the rest</strong>
          <p className="muted small">
            80% chance of {formatScore(interval.low)} to {formatScore(interval.high)} · mean{' '}
            {formatScore(expectedScore)}
          </p>
        </div>
      </div>
      <ScoreRange prediction={prediction} rivals={rivals} />
      <Stats stats={stats} />
      {reasons.length > 0 && (
        <ul className="reasons" aria-label="Reasons">
          {reasons.map(({ feature, effect, text }) => (
            <li key={feature}>
              <span className="user-text">{text}</span>
              <SignedBar share={effect / fullEffect} />
              <span className={`numeric ${effect < 0 ? 'negative' : 'positive'}`}>
                {formatNumber(100 * Math.expm1(effect), 0, true)}%
              </span>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

function voteStat({ vote, probability }: VotePrediction): Stat {
  const note = `${formatShare(probability)} up, ${formatShare(1 - probability)} down`;
  return { label: 'Leans', value: humanize(vote), tone: vote === 'up' ? 'positive' : 'negative', note };
}

function toneStat({ positive, negative }: SentimentPrediction): Stat {
  const leading = positive.probability >= negative.probability ? 'positive' : 'negative';
  const note = `${formatShare(Math.max(positive.probability, negative.probability))} ${leading}`;
  if (positive.label && negative.label) return { label: 'Sentiment', value: 'Mixed', note };
  if (positive.label) return { label: 'Sentiment', value: 'Positive', tone: 'positive', note };
  if (negative.label) return { label: 'Sentiment', value: 'Negative', tone: 'negative', note };
  return { label: 'Sentiment', value: 'Neutral', note };
}
