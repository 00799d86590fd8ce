import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { CopyEncoder, type CopyValue } from './copy-encoder.js';

/** Small enough that Postgres starts on one piece while we encode the next. */
const PIECE_BYTES = 2 ** 16;

/** Streams rows into a table. The table and column names are SQL, and text must hold no NUL. */
export async function copyRows<Row>(
  client: pg.ClientBase,
  table: string,
  columns: readonly string[],
  rows: Iterable<Row>,
  toValues: (row: Row) => CopyValue[],
): Promise<void> {
  const sink = client.query(copyFrom(`COPY ${table} (${columns.join(', ')}) FROM STDIN`));
  await pipeline(encode(rows, toValues), sink);
}

function* encode<Row>(rows: Iterable<Row>, toValues: (row: Row) => CopyValue[]): Generator<Buffer> {
  const encoder = new CopyEncoder(2 * PIECE_BYTES);
  for (const row of rows) {
    encoder.addRow(toValues(row));
    if (encoder.length >= PIECE_BYTES) yield encoder.take();
  }
  if (encoder.length > 0) yield encoder.take();
}
