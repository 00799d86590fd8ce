import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import { useGet } from '../../api/queries.js';
import type { DataProfile } from '../../api/replies.js';
import { Ranking } from '../../charts/bars.js';
import { Chart } from '../../charts/chart.js';
import { COLORS } from '../../charts/colors.js';
import { formatCompact, formatCount, formatNumber, formatShare, humanize } from '../../format.js';
import { Card, Notice, PageHeading, Stats } from '../../ui/blocks.js';
import { CsvLink } from '../../ui/csv-link.js';
import { Segmented } from '../../ui/fields.js';
import { Loaded } from '../../ui/loaded.js';
import { useFilters } from '../../ui/use-filters.js';
import { ROW_KINDS, ScoreByTime } from './score-by-time.js';

type Histogram = NonNullable<DataProfile['comments']['scores']>['histogram'];

const CORRELATIONS_SHOWN = 10;
const BIN_LABEL_PX = 100;

export function DataPage(): ReactNode {
  const [filters, setFilters] = useFilters({ kind: 'comment' });
  const kind = filters.kind === 'post' ? 'post' : 'comment';
  const profile = useGet<DataProfile>('/profile');
  return (
    <>
      <PageHeading
        title="Data"
        note="What is stored, what is missing, and what goes with a high score."
        actions={
          <Segmented
            label="Rows"
            value={kind}
            options={ROW_KINDS}
            onChange={(to) => setFilters({ kind: to })}
          />
        }
      />
      <Loaded query={profile}>{(data) => <Profile profile={data} kind={kind} />}</Loaded>
    </>
  );
}

function Profile({ profile, kind }: { profile: DataProfile; kind: 'comment' | 'post' }): ReactNode {
  const { counts } = profile;
  const { scores, scoreBy, missing, correlations } = profile[`${kind}s`];
  const stats = [
    { label: 'Comments', value: formatNumber(counts.comments) },
    {
      label: 'Posts',
      value: formatNumber(counts.posts),
      note:
        counts.placeholderPosts > 0
          ? `${formatNumber(counts.placeholderPosts)} known only from comments`
          : undefined,
    },
    { label: 'Subreddits', value: formatNumber(counts.subreddits) },
    { label: 'Authors', value: formatNumber(counts.authors) },
    { label: 'Activity rows', value: formatNumber(counts.activity) },
  ];
  return (
    <>
      {profile.stale && (
        <Notice tone="caution">The data has changed, and these figures are being rebuilt.</Notice>
      )}
      <Card>
        <Stats stats={stats} />
      </Card>
      {scores && (
        <Card
          title="Scores"
          note={`${formatCount(scores.count, 'settled score')}, from ${formatNumber(scores.min)} to ${formatNumber(scores.max)}.`}
          actions={<CsvLink name={`${kind}-scores`} data={scores.histogram} />}
        >
          <Chart
            label={`The distribution of ${kind} scores`}
            options={(width) => histogram(scores.histogram, width)}
          />
        </Card>
      )}
      <ScoreByTime kind={kind} scoreBy={scoreBy} />
      <div className="columns">
        {correlations.features.length > 0 && (
          <Card
            title="What goes with score"
            note={`Spearman correlation, on ${formatCount(correlations.sampled, kind)}.`}
            actions={<CsvLink name={`${kind}-correlations`} data={correlations.features} />}
          >
            <Ranking
              signed
              items={correlations.features
                .slice(0, CORRELATIONS_SHOWN)
                .map(({ feature, spearman }) => ({ name: humanize(feature), value: spearman }))}
              format={(value) => formatNumber(value, 2, true)}
            />
          </Card>
        )}
        <Card title="Missing values" note={`The share of ${kind}s that lack each field.`}>
          <Ranking
            items={missing.map(({ field, share }) => ({ name: humanize(field), value: share }))}
            format={(share) => formatShare(share, 1)}
            full={1}
          />
        </Card>
      </div>
    </>
  );
}

function histogram(bins: Histogram, width: number): Plot.PlotOptions {
  const names = bins.map(({ from, to }) => [...new Set([from, to])].map(formatCompact).join(' to '));
  const labelEvery = Math.ceil((bins.length * BIN_LABEL_PX) / width);
  return {
    height: 220,
    marginTop: 10,
    marginRight: 0,
    x: {
      type: 'band',
      domain: names,
      ticks: names.filter((_, at) => at % labelEvery === 0),
      tickSize: 0,
      label: null,
    },
    y: { grid: true, ticks: 4, tickFormat: formatCompact, tickSize: 0, label: null },
    marks: [
      Plot.barY(bins, {
        x: names,
        y: 'count',
        fill: COLORS.accent,
        ry2: 3,
        title: ({ count }, at) => `Score ${names[at]}\n${formatCount(count, 'row')}`,
        tip: true,
      }),
    ],
  };
}
