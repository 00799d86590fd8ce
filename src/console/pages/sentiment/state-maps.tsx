import * as Plot from '@observablehq/plot';
import type { FeatureCollection } from 'geojson';
import type { ReactNode } from 'react';
import { feature } from 'topojson-client';
import type { Topology } from 'topojson-specification';
import atlas from 'us-atlas/states-albers-10m.json';
import type { StateAggregate } from '../../../analytics/sentiment/aggregates.js';
import { aggregatesToCsv } from '../../../analytics/sentiment/to-csv.js';
import { Chart } from '../../charts/chart.js';
import { COLORS, divergingRamp, type Ramp, sequentialRamp } from '../../charts/colors.js';
import { RampKey, Swatch } from '../../charts/legend.js';
import { formatCount, formatNumber, formatPercent } from '../../format.js';
import { Card, Empty } from '../../ui/blocks.js';
import { CsvLink } from '../../ui/csv-link.js';
import { type Column, Table } from '../../ui/table.js';
import { describeGroup, formatInterval, formatNet } from './sides.js';

const topology = atlas as unknown as Topology;
const SHAPES = feature(topology, topology.objects.states) as FeatureCollection;
const MAP_ASPECT = 0.6;
const TOO_FEW = 'url(#too-few)';
/** Its shape is under a pixel wide, so it gets a dot. */
const CAPITAL = SHAPES.features.filter(({ properties }) => properties?.name === 'District of Columbia');

interface MapKind {
  title: string;
  field: 'positivePercent' | 'negativePercent' | 'netPercent';
  rampOf: (values: number[]) => Ramp;
  format: (value: number) => string;
}

const MAPS: MapKind[] = [
  {
    title: 'Positive',
    field: 'positivePercent',
    rampOf: (values) => sequentialRamp(values, COLORS.positive),
    format: formatPercent,
  },
  {
    title: 'Negative',
    field: 'negativePercent',
    rampOf: (values) => sequentialRamp(values, COLORS.negative),
    format: formatPercent,
  },
  { title: 'Difference', field: 'netPercent', rampOf: divergingRamp, format: formatNet },
];

const COLUMNS: Column<StateAggregate>[] = [
  { header: 'State', cell: ({ state }) => state },
  { header: 'Comments', numeric: true, cell: ({ comments }) => formatNumber(comments) },
  ...MAPS.map(({ title, field, format }) => ({
    header: title,
    numeric: true,
    cell: (state: StateAggregate) => format(Number(state[field])),
  })),
  {
    header: '95% interval',
    numeric: true,
    cell: ({ netInterval }) => formatInterval(netInterval, formatNet),
  },
];

interface StateMapsProps {
  states: StateAggregate[];
  minComments: number;
}

export function StateMaps({ states, minComments }: StateMapsProps): ReactNode {
  if (states.length === 0) {
    return (
      <Card title="By state">
        <Empty
          title="No flair names a US state"
          note="States come from authors' flairs. An operator can map other flairs to states, with PUT /admin/flair-mappings."
        />
      </Card>
    );
  }
  const comments = states.reduce((sum, state) => sum + state.comments, 0);
  return (
    <Card
      title="By state"
      note={`From ${formatCount(comments, 'comment')} whose flair names a state.`}
      actions={<CsvLink name="sentiment-by-state" data={aggregatesToCsv(['state', 'code'], states)} />}
    >
      <div className="columns narrow maps">
        {MAPS.map((kind) => (
          <StateMap key={kind.title} kind={kind} states={states} minComments={minComments} />
        ))}
      </div>
      <div className="legend">
        <Swatch color={TOO_FEW} label={`Fewer than ${formatCount(minComments, 'comment')}`} />
        <Hatching />
      </div>
      <details>
        <summary>Every state as a table</summary>
        <Table label="Sentiment by state" rows={states} columns={COLUMNS} keyOf={({ code }) => code} />
      </details>
    </Card>
  );
}

function StateMap({ kind, states, minComments }: StateMapsProps & { kind: MapKind }): ReactNode {
  const hasEnough = (state: StateAggregate): boolean => state.comments >= minComments;
  const values = states.filter(hasEnough).map((state) => Number(state[kind.field]));
  const ramp = kind.rampOf(values);
  const byName = new Map(states.map((state) => [state.state, state]));
  type Shape = { properties: { name: string } };
  const fill = ({ properties: { name } }: Shape): string => {
    const state = byName.get(name);
    return state && hasEnough(state) ? ramp.colorOf(Number(state[kind.field])) : TOO_FEW;
  };
  const title = ({ properties: { name } }: Shape): string => {
    const state = byName.get(name);
    return state ? describeGroup(name, state) : `${name}\nNo comments`;
  };
  const options = (width: number): Plot.PlotOptions => ({
    height: width * MAP_ASPECT,
    projection: { type: 'identity', domain: SHAPES },
    color: { type: 'identity' },
    marks: [
      Plot.geo(SHAPES, { fill, stroke: COLORS.line, strokeWidth: 0.5 }),
      Plot.dot(CAPITAL, Plot.centroid({ fill, r: 3.5, stroke: COLORS.muted, strokeWidth: 0.5 })),
      Plot.tip(SHAPES.features, Plot.pointer(Plot.centroid({ title }))),
    ],
  });
  return (
    <figure className="stack tight">
      <figcaption className="row spread">
        <h3>{kind.title}</h3>
        <div className="legend">{values.length > 0 && <RampKey ramp={ramp} format={kind.format} />}</div>
      </figcaption>
      <Chart label={`${kind.title} by state`} options={options} span={0.5} />
    </figure>
  );
}

function Hatching(): ReactNode {
  return (
    <svg width="0" height="0" aria-hidden="true">
      <pattern id="too-few" width="4" height="4" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <rect width="4" height="4" fill={COLORS.surface} />
        <rect width="1.2" height="4" fill={COLORS.line} />
      </pattern>
    </svg>
  );
}
