import * as Plot from '@observablehq/plot';
import type { ReactNode } from 'react';
import { WEEKDAYS } from '../../features/time.js';
import { formatHour, formatScore } from '../format.js';
import { Chart } from './chart.js';
import { COLORS, sequentialRamp } from './colors.js';
import { RampKey } from './legend.js';

export interface WeekCell {
  /** A name from `WEEKDAYS`. */
  day: string;
  hour: number;
  score: number;
  note?: string;
}

interface WeekHeatMapProps {
  label: string;
  cells: WeekCell[];
  best?: WeekCell;
}

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);
const WEEK = WEEKDAYS.flatMap((day) => HOURS.map((hour) => ({ day, hour })));

export function WeekHeatMap({ label, cells, best }: WeekHeatMapProps): ReactNode {
  const ramp = sequentialRamp(
    cells.map(({ score }) => score),
    COLORS.accent,
  );
  const place = { x: 'hour', y: 'day', rx: 3 };
  const describe = ({ day, hour, score, note }: WeekCell): string =>
    [`${day} ${formatHour(hour)}`, `Score ${formatScore(score)}`, note].filter(Boolean).join('\n');
  const options = (width: number): Plot.PlotOptions => ({
    height: Math.max(150, Math.min(240, width / 3.4)),
    marginLeft: 34,
    marginTop: 2,
    marginRight: 0,
    marginBottom: 22,
    padding: 0.08,
    x: {
      domain: HOURS,
      ticks: HOURS.filter((hour) => hour % (width < 600 ? 6 : 3) === 0),
      tickFormat: formatHour,
      tickSize: 0,
      label: null,
      round: false,
    },
    y: { domain: WEEKDAYS, tickFormat: (day: string) => day.slice(0, 3), tickSize: 0, label: null },
    color: { type: 'identity' },
    marks: [
      Plot.cell(WEEK, { ...place, stroke: COLORS.line, strokeOpacity: 0.35, inset: 0.5 }),
      Plot.cell(cells, { ...place, fill: ({ score }) => ramp.colorOf(score), title: describe, tip: true }),
      Plot.cell(best ? [best] : [], { ...place, stroke: COLORS.text, strokeWidth: 2 }),
    ],
  });
  return (
    <>
      <Chart label={label} options={options} />
      <div className="legend">
        <RampKey ramp={ramp} format={formatScore} />
      </div>
    </>
  );
}
