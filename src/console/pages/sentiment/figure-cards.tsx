import type { ReactNode } from 'react';
import type { SentimentFigures } from '../../../analytics/report/figures.js';
import { formatDay, formatNumber, formatPercent, humanize } from '../../format.js';
import { Card, type Stat, Stats, Warnings } from '../../ui/blocks.js';
import { DayCard } from './day-card.js';
import { ScoreCard } from './score-card.js';
import { formatInterval, formatNet, SIDES } from './sides.js';
import { StateMaps } from './state-maps.js';
import { type LinkStory, StoryCard } from './story-card.js';
import { summarize } from './summary.js';

interface FigureCardsProps {
  figures: SentimentFigures;
  minComments: number;
  linkStory?: LinkStory;
}

/** The body of both the sentiment page and the report. */
export function FigureCards({ figures, minComments, linkStory }: FigureCardsProps): ReactNode {
  const { overall, days, states, stories, commentScores, submissionScores } = figures;
  const { model, excluded } = overall;
  const stats: Stat[] = [
    {
      label: 'Comments',
      value: formatNumber(overall.comments),
      note: days.length > 0 ? `${formatDay(days[0].date)} to ${formatDay(days.at(-1)?.date)}` : undefined,
    },
    ...SIDES.map((side) => ({
      label: humanize(side),
      value: formatPercent(overall[`${side}Percent`], 1),
      note: formatInterval(overall[`${side}Interval`], formatPercent),
      tone: side,
    })),
    {
      label: 'Difference',
      value: formatNet(overall.netPercent, 1),
      note: formatInterval(overall.netInterval, formatNet),
    },
  ];
  return (
    <>
      <Warnings warnings={overall.warnings} />
      <Card>
        <Stats stats={stats} />
        <p className="summary">{summarize(figures, minComments).join(' ')}</p>
      </Card>
      <DayCard days={days} />
      <StateMaps states={states} minComments={minComments} />
      <div className="columns">
        {SIDES.map((side) => (
          <StoryCard
            key={side}
            side={side}
            stories={stories[side]}
            minComments={minComments}
            linkStory={linkStory}
          />
        ))}
      </div>
      <div className="columns">
        <ScoreCard of="comment" groups={commentScores} minComments={minComments} />
        <ScoreCard of="submission" groups={submissionScores} minComments={minComments} />
      </div>
      <p className="muted small">
        Scored by {model.name === 'vader' ? 'the VADER lexicon' : `sentiment model ${model.version}`}. A
        comment can be positive, negative, both or neither. Ranges are 95% intervals: they cover sampling
        error, not the model's mistakes. Left out: {formatNumber(excluded.sarcasm)} marked /s, and{' '}
        {formatNumber(excluded.quotes)} that open with a quotation.
      </p>
    </>
  );
}
