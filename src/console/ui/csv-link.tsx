import type { ReactNode } from 'react';
import { type CsvCell, csvTable } from '../../text/csv.js';
import { Icon } from './icon.js';

interface CsvLinkProps<Row> {
  /** The file's name, without its ending. */
  name: string;
  /** Records whose keys are the columns, or a finished file. */
  data: Row[] | string;
}

/** The data is in the link itself, so it is exactly what the chart shows and works in a saved report. */
export function CsvLink<Row extends Record<keyof Row, CsvCell>>({
  name,
  data,
}: CsvLinkProps<Row>): ReactNode {
  if (data.length === 0) return null;
  const table = typeof data === 'string' ? data : csvTable(Object.keys(data[0]), data.map(Object.values));
  return (
    <a
      className="button quiet csv-link"
      download={`${name}.csv`}
      href={`data:text/csv;charset=utf-8,${encodeURIComponent(table)}`}
      aria-label={`Download ${name}.csv`}
    >
      <Icon name="download" /> CSV
    </a>
  );
}
