import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import { Ranking } from '../../charts/bars.js';
import { Chart } from '../../charts/chart.js';
import { Swatch } from '../../charts/legend.js';
import { scoreAxis } from '../../charts/score-axis.js';
import { formatNumber, formatScore, formatShare, humanize } from '../../format.js';
import { Card } from '../../ui/blocks.js';
import { CsvLink } from '../../ui/csv-link.js';
import { SIDES } from '../sentiment/sides.js';
import type { Evaluation, Metrics, RocPoint } from './evaluation.js';

const FEATURES_SHOWN = 10;
const PLOT_FRAME = {
  height: 280,
  marginTop: 24,
  marginRight: 16,
  marginBottom: 36,
  color: { type: 'identity' },
} as const;
const DIAGONAL = { strokeDasharray: '3 4', strokeWidth: 1, strokeOpacity: 0.7 };

interface ChartsProps {
  evaluations: Evaluation[];
}

/** Each card shows only for the models that store what it draws. */
export function EvaluationCharts({ evaluations, rocNote }: ChartsProps & { rocNote?: string }): ReactNode {
  return (
    <div className="columns">
      <RocCard evaluations={evaluations} note={rocNote} read={({ roc }) => roc} />
      {SIDES.map((side) => (
        <RocCard
          key={side}
          evaluations={evaluations}
          note={`Telling ${side} from the rest`}
          read={(metrics) => metrics[side]?.roc}
        />
      ))}
      <CalibrationCard evaluations={evaluations} />
      {evaluations.map((evaluation) => (
        <Drivers key={evaluation.version.version} evaluation={evaluation} />
      ))}
    </div>
  );
}

function RocCard({
  evaluations,
  note,
  read,
}: ChartsProps & { note?: string; read: (metrics: Metrics) => RocPoint[] | undefined }): ReactNode {
  const points = tagged(evaluations, read);
  if (points.length === 0) return null;
  const axis = {
    domain: [0, 1],
    ticks: 5,
    tickSize: 0,
    grid: true,
    tickFormat: (rate: number) => formatShare(rate),
  };
  const options = (): Plot.PlotOptions => ({
    ...PLOT_FRAME,
    x: { ...axis, label: 'False positives' },
    y: { ...axis, label: 'True positives' },
    marks: [
      Plot.line([0, 1], { x: Plot.identity, y: Plot.identity, ...DIAGONAL }),
      Plot.line(points, {
        x: 'falsePositiveRate',
        y: 'truePositiveRate',
        z: 'version',
        stroke: colorOf(evaluations),
        strokeWidth: 2,
      }),
    ],
  });
  return (
    <Card
      title="ROC"
      note={`${note}. The dashed line is chance.`}
      actions={<CsvLink name="roc" data={points} />}
    >
      <Chart label={`ROC curve: ${note}`} options={options} />
      <VersionLegend evaluations={evaluations} />
    </Card>
  );
}

function CalibrationCard({ evaluations }: ChartsProps): ReactNode {
  const bins = tagged(evaluations, ({ predictedAgainstActual }) => predictedAgainstActual);
  if (bins.length === 0) return null;
  const predicted = bins.map((bin) => bin.predicted);
  const actual = [...predicted, ...bins.flatMap(({ actualLow, actualHigh }) => [actualLow, actualHigh])];
  const color = colorOf(evaluations);
  const title = (bin: (typeof bins)[number]): string =>
    `Predicted ${formatScore(bin.predicted)}\nActual median ${formatScore(bin.actualMedian)}`;
  const options = (width: number): Plot.PlotOptions => {
    const x = scoreAxis(predicted, width);
    const diagonal = [x.domain[0], ...predicted.toSorted((a, b) => a - b)];
    return {
      ...PLOT_FRAME,
      x: { ...x, grid: true, label: 'Predicted' },
      y: { ...scoreAxis(actual, PLOT_FRAME.height), grid: true, label: 'Actual' },
      marks: [
        Plot.line(diagonal, { x: Plot.identity, y: Plot.identity, ...DIAGONAL }),
        Plot.ruleX(bins, {
          x: 'predicted',
          y1: 'actualLow',
          y2: 'actualHigh',
          stroke: color,
          strokeOpacity: 0.3,
          strokeWidth: 2,
        }),
        Plot.dot(bins, { x: 'predicted', y: 'actualMedian', fill: color, r: 3.5, title, tip: true }),
      ],
    };
  };
  return (
    <Card
      title="Predicted against actual"
      note="Test rows in equal bins: the median score, and the middle 80%."
      actions={<CsvLink name="predicted-against-actual" data={bins} />}
    >
      <Chart label="Predicted against actual scores" options={options} />
      <VersionLegend evaluations={evaluations} />
    </Card>
  );
}

/** What a version leans on: features for trees, and n-grams for sentiment. */
function Drivers({ evaluation: { version, metrics, color } }: { evaluation: Evaluation }): ReactNode {
  const { featureImportance = [] } = metrics;
  const ngrams = SIDES.flatMap((side) =>
    (metrics[side]?.strongestNgrams ?? [])
      .filter(({ weight }) => weight > 0)
      .slice(0, FEATURES_SHOWN / 2)
      .map(({ ngram, weight }) => ({
        name: `${side} ${ngram}`,
        label: ngram,
        value: side === 'negative' ? -weight : weight,
      })),
  );
  if (ngrams.length > 0) {
    return (
      <Card
        title={`Strongest n-grams of v${version.version}`}
        note="Their weights toward positive, and toward negative."
      >
        <Ranking signed items={ngrams} format={(weight) => formatNumber(Math.abs(weight), 2)} />
      </Card>
    );
  }
  if (featureImportance.length === 0) return null;
  const items = featureImportance
    .slice(0, FEATURES_SHOWN)
    .map(({ feature, importance }) => ({ name: humanize(feature), value: importance }));
  return (
    <Card
      title={`Feature importance of v${version.version}`}
      note="Each feature's share of the total."
      actions={<CsvLink name={`feature-importance-v${version.version}`} data={featureImportance} />}
    >
      <Ranking items={items} color={color} format={(share) => formatShare(share, 1)} />
    </Card>
  );
}

function VersionLegend({ evaluations }: ChartsProps): ReactNode {
  return (
    <div className="legend">
      {evaluations.map(({ version: { version }, color }) => (
        <Swatch key={version} color={color} label={`v${version}`} />
      ))}
    </div>
  );
}

/** All versions' rows in one list, each marked with its version. */
function tagged<Row>(
  evaluations: Evaluation[],
  read: (metrics: Metrics) => Row[] | undefined,
): (Row & { version: number })[] {
  return evaluations.flatMap(({ version: { version }, metrics }) =>
    (read(metrics) ?? []).map((row) => ({ version, ...row })),
  );
}

function colorOf(evaluations: Evaluation[]): (row: { version: number }) => string | undefined {
  return (row) => evaluations.find(({ version }) => version.version === row.version)?.color;
}
