import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';

export type CopyValue = string | number | boolean | Date | null;

/** Small enough that Postgres starts on one piece while we encode the next. */
const PIECE_CHARS = 2 ** 16;
const SPECIAL = /[\\\t\n\r]/g;
const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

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
  let piece = '';
  for (const row of rows) {
    piece += `${toValues(row).map(encodeValue).join('\t')}\n`;
    if (piece.length < PIECE_CHARS) continue;
    yield Buffer.from(piece);
    piece = '';
  }
  if (piece) yield Buffer.from(piece);
}

function encodeValue(value: CopyValue): string {
  if (value === null) return '\\N';
  if (typeof value === 'string') return value.replace(SPECIAL, (character) => ESCAPES[character]);
  return value instanceof Date ? value.toISOString() : String(value);
}
