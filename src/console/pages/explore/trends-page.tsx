import type { ReactNode } from 'react';
import { useGet } from '../../api/queries.js';
import type { Trends } from '../../api/replies.js';
import { SERIES_COLORS } from '../../charts/colors.js';
import { TimeChart, type TimeSeries } from '../../charts/time-chart.js';
import {
  formatCompact,
  formatCount,
  formatDay,
  formatHour,
  formatNumber,
  formatShare,
  humanize,
} from '../../format.js';
import { Card, Empty, PageHeading, Warnings } from '../../ui/blocks.js';
import { DayFields, SubredditField, toApiRange } from '../../ui/corpus-fields.js';
import { CsvLink } from '../../ui/csv-link.js';
import { FilterField, type Option, Segmented, SelectField } from '../../ui/fields.js';
import { Loaded } from '../../ui/loaded.js';
import { Table } from '../../ui/table.js';
import { useFilters } from '../../ui/use-filters.js';

const INTERVALS = ['hour', 'day', 'week', 'month'].map((name): Option => [name, humanize(name)]);

const MEASURES = {
  share: {
    label: 'Share',
    field: 'share',
    format: (share: number) => `${Number((100 * share).toPrecision(3))}%`,
  },
  count: { label: 'Count', field: 'count', format: formatCompact },
  sentiment: {
    label: 'Sentiment',
    field: 'meanSentiment',
    format: (mean: number) => formatNumber(mean, 2, true),
  },
} as const;

export function TrendsPage(): ReactNode {
  const [filters, setFilters] = useFilters({
    q: '',
    interval: 'day',
    subreddit: '',
    from: '',
    to: '',
    show: 'share',
  });
  const { show, ...asked } = filters;
  const hasTerms = filters.q.trim() !== '';
  const trends = useGet<Trends>(hasTerms ? '/trends' : null, { ...asked, ...toApiRange(filters) });
  return (
    <>
      <PageHeading title="Trends" note="How often comments mention a term, and in what mood." />
      <Card>
        <div className="fields">
          <FilterField
            wide
            label="Terms"
            type="search"
            placeholder="Several terms go between commas"
            value={filters.q}
            onChange={(q) => setFilters({ q })}
          />
          <SubredditField value={filters.subreddit} onChange={(subreddit) => setFilters({ subreddit })} />
          <SelectField
            label="By"
            value={filters.interval}
            options={INTERVALS}
            onChange={(interval) => setFilters({ interval })}
          />
          <DayFields days={filters} onChange={setFilters} />
        </div>
      </Card>
      <Card>
        {hasTerms ? (
          <Loaded query={trends}>
            {(data) => <TrendFigures trends={data} show={show} onShow={(to) => setFilters({ show: to })} />}
          </Loaded>
        ) : (
          <Empty
            title="Name a term"
            note="Type a word or a phrase above. Add more after commas to compare them."
          />
        )}
      </Card>
    </>
  );
}

interface TrendFiguresProps {
  trends: Trends;
  show: string;
  onShow: (measure: string) => void;
}

function TrendFigures({
  trends: { series, interval, warnings },
  show,
  onShow,
}: TrendFiguresProps): ReactNode {
  if (series.every(({ count }) => count === 0)) {
    return (
      <Empty title="No comment mentions that" note={warnings[0] ?? 'Try another term, or clear a filter.'} />
    );
  }
  const measures = Object.entries(MEASURES);
  const [shown, { label, field, format }] = measures.find(([name]) => name === show) ?? measures[0];
  const lines = series.map(
    ({ q, points }, at): TimeSeries => ({
      name: q,
      color: SERIES_COLORS[at % SERIES_COLORS.length],
      points: points.map((point) => {
        const date = new Date(point.date);
        const period = `${formatDay(date)}${interval === 'hour' ? `, ${formatHour(date.getUTCHours())} UTC` : ''}`;
        const mentions = `${formatCount(point.count, 'mention')} (${formatShare(point.share, 2)})`;
        // A period with no comments at all has no share, which is not a share of 0.
        return {
          date,
          value: point.total === 0 && field === 'share' ? null : point[field],
          tip: `${q}\n${period}\n${mentions}`,
        };
      }),
    }),
  );
  return (
    <>
      <div className="row spread">
        <Segmented
          label="Measure"
          value={shown}
          options={measures.map(([name, each]) => [name, each.label])}
          onChange={onShow}
        />
        <CsvLink
          name="trends"
          data={series.flatMap(({ q, points }) => points.map((point) => ({ term: q, ...point })))}
        />
      </div>
      <TimeChart label={`${label} by ${interval}`} series={lines} format={format} height={320} />
      <Table
        label="Totals"
        rows={series}
        keyOf={({ q }) => q}
        columns={[
          { header: 'Term', cell: ({ q }) => <p className="user-text">{q}</p> },
          {
            header: 'Mentions',
            numeric: true,
            cell: ({ count, exact }) => `${exact ? '' : '≈ '}${formatNumber(count)}`,
          },
          { header: 'Share', numeric: true, cell: ({ share }) => formatShare(share, 2) },
          {
            header: 'Sentiment',
            numeric: true,
            cell: ({ meanSentiment }) => formatNumber(meanSentiment, 2, true),
          },
        ]}
      />
      <Warnings warnings={warnings} />
    </>
  );
}
