import type { ReactNode } from 'react';
import type { DayAggregate } from '../../../analytics/sentiment/aggregates.js';
import { aggregatesToCsv } from '../../../analytics/sentiment/to-csv.js';
import { COLORS } from '../../charts/colors.js';
import { TimeChart, type TimePoint } from '../../charts/time-chart.js';
import { formatDay, formatPercent, humanize } from '../../format.js';
import { Card, Empty } from '../../ui/blocks.js';
import { CsvLink } from '../../ui/csv-link.js';
import { type DayPool, poolDays } from './pool.js';
import { describeGroup, SIDES, type Side } from './sides.js';

/** With fewer comments a point, the lines are mostly noise. */
const MIN_COMMENTS = 30;

export function DayCard({ days }: { days: DayAggregate[] }): ReactNode {
  const stretches = poolDays(days, MIN_COMMENTS);
  const pooling =
    stretches.flat().length < days.length ? ` Quiet days are pooled to ${MIN_COMMENTS} comments.` : '';
  const series = SIDES.map((side) => ({
    name: humanize(side),
    color: COLORS[side],
    points: stretches.flatMap((stretch) => pointsOf(stretch, side)),
  }));
  return (
    <Card
      title="By day"
      note={`The share of each UTC day's comments, with its 95% interval.${pooling}`}
      actions={days.length > 0 && <CsvLink name="sentiment-by-day" data={aggregatesToCsv(['date'], days)} />}
    >
      {days.length > 0 ? (
        <TimeChart
          label="Positive and negative percent by day"
          series={series}
          format={(percent) => formatPercent(percent)}
        />
      ) : (
        <Empty title="These comments have no dates" note="Import them with their times to see each day." />
      )}
    </Card>
  );
}

/** The line breaks after each stretch, instead of inventing a path across the gap. */
function pointsOf(stretch: DayPool[], side: Side): TimePoint[] {
  const points = stretch.map((pooled) => {
    const { first, last } = pooled;
    return {
      date: new Date((Date.parse(first) + Date.parse(last)) / 2),
      value: pooled[`${side}Percent`],
      ...pooled[`${side}Interval`],
      tip: describeGroup([...new Set([first, last])].map((date) => formatDay(date)).join(' to '), pooled),
    };
  });
  const { date, tip } = points[points.length - 1];
  return [...points, { date, value: null, tip }];
}
