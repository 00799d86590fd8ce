import type { SchemaElement } from 'hyparquet-writer';
import type { Column, ColumnType } from '../../store/export/tables.js';
import { protectEntities } from '../../text/clean.js';
import { type CsvCell, csvLine, csvTable } from '../../text/csv.js';

type Pages = AsyncIterable<unknown[][]>;
type Encoder = (columns: Column[], pages: Pages) => AsyncGenerator<Uint8Array>;

const PARQUET_TYPES: Record<ColumnType, Partial<SchemaElement>> = {
  text: { type: 'BYTE_ARRAY', converted_type: 'UTF8' },
  integer: { type: 'INT32' },
  number: { type: 'DOUBLE' },
  flag: { type: 'BOOLEAN' },
  time: { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' },
};

export const FORMATS = {
  jsonl: { mediaType: 'application/x-ndjson', encode: encodeJsonLines },
  csv: { mediaType: 'text/csv; charset=utf-8', encode: encodeCsv },
  parquet: { mediaType: 'application/vnd.apache.parquet', encode: encodeParquet },
} satisfies Record<string, { mediaType: string; encode: Encoder }>;

/** Times are epoch seconds, as in a dump. */
async function* encodeJsonLines(columns: Column[], pages: Pages): AsyncGenerator<Uint8Array> {
  for await (const rows of pages) {
    const lines = rows.map((row) => {
      const cells = toCells(columns, row);
      const entries = cells.map((cell, at) => [
        columns[at][0],
        cell instanceof Date ? cell.getTime() / 1000 : cell,
      ]);
      return `${JSON.stringify(Object.fromEntries(entries))}\n`;
    });
    yield Buffer.from(lines.join(''));
  }
}

async function* encodeCsv(columns: Column[], pages: Pages): AsyncGenerator<Uint8Array> {
  // The header waits for the first page, so that a failed query is an error and not an empty table.
  let header = csvTable(
    columns.map(([name]) => name),
    [],
  );
  for await (const rows of pages) {
    yield Buffer.from(header + rows.map((row) => csvLine(toCells(columns, row))).join(''));
    header = '';
  }
}

/** A row group a page. */
async function* encodeParquet(columns: Column[], pages: Pages): AsyncGenerator<Uint8Array> {
  const { ByteWriter, ParquetWriter } = await import('hyparquet-writer');
  const writer = new ByteWriter();
  const schema: SchemaElement[] = [
    { name: 'root', num_children: columns.length },
    ...columns.map(
      ([name, type]): SchemaElement => ({ name, repetition_type: 'OPTIONAL', ...PARQUET_TYPES[type] }),
    ),
  ];
  const parquet = new ParquetWriter({ writer, schema });
  function drain(): Buffer {
    const bytes = Buffer.from(writer.getBytes());
    writer.index = 0;
    return bytes;
  }
  for await (const rows of pages) {
    if (rows.length === 0) continue;
    const cells = rows.map((row) => toCells(columns, row));
    const columnData = columns.map(([name], at) => ({ name, data: cells.map((row) => row[at]) }));
    await parquet.write({ columnData, rowGroupSize: rows.length });
    yield drain();
  }
  await parquet.finish();
  yield drain();
}

function toCells(columns: Column[], row: unknown[]): CsvCell[] {
  return row.map((value, at) => {
    if (typeof value === 'string') return protectEntities(value);
    return value !== null && columns[at][1] === 'time' ? new Date(value as number) : (value as CsvCell);
  });
}
