import type { ReactNode } from 'react';
import type { DayAggregate } from '../../../analytics/sentiment/aggregates.js';
import { aggregatesToCsv } from '../../../analytics/sentiment/to-csv.js';
import { DAY } from '../../../features/time.js';
import { COLORS } from '../../charts/colors.js';
import { TimeChart, type TimePoint } from '../../charts/time-chart.js';
import { formatDay, formatPercent, humanize } from '../../format.js';
import { Card, Empty } from '../../ui/blocks.js';
import { CsvLink } from '../../ui/csv-link.js';
import { describeGroup, SIDES, type Side } from './sides.js';

export function DayCard({ days }: { days: DayAggregate[] }): ReactNode {
  const series = SIDES.map((side) => ({
    name: humanize(side),
    color: COLORS[side],
    points: pointsOf(days, side),
  }));
  return (
    <Card
      title="By day"
      note="The share of each UTC day's comments, with its 95% interval."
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

/** The line breaks where days have no comments, instead of inventing a path across them. */
function pointsOf(days: DayAggregate[], side: Side): TimePoint[] {
  return days.flatMap((day, at) => {
    const date = new Date(day.date);
    const tip = describeGroup(formatDay(date), day);
    const point = { date, value: day[`${side}Percent`], ...day[`${side}Interval`], tip };
    const beforeGap = Date.parse(days[at + 1]?.date) - date.getTime() > DAY * 1000;
    return beforeGap ? [point, { date, value: null, tip }] : [point];
  });
}
