import { type Database, openSession } from '../database.js';
import type { ExportTable } from './tables.js';

const PAGE_ROWS = 5000;

export interface ExportFilter {
  /** Keys. */
  subreddits?: string[];
  /** Epoch milliseconds. `from` is inclusive and `to` is not. */
  from?: number;
  to?: number;
  /** Only for a table with that column. */
  target?: string;
}

/** A table's rows, page by page, from one snapshot. A slow download holds no connection of the pool. */
export async function* readExportRows(
  db: Database,
  table: ExportTable,
  filter: ExportFilter,
): AsyncGenerator<unknown[][]> {
  const { where, values } = conditionsOf(table, filter);
  const session = await openSession(db.url);
  try {
    // By default a cursor is planned as if only its first rows were wanted.
    await session.query('BEGIN READ ONLY; SET LOCAL cursor_tuple_fraction = 1');
    await session.query(
      `DECLARE exported NO SCROLL CURSOR FOR SELECT ${table.columns.map(([, , sql]) => sql).join(', ')}
       FROM ${table.from} WHERE ${where} ORDER BY ${table.order}`,
      values,
    );
    for (let isLast = false; !isLast; ) {
      const { rows } = await session.query({ text: `FETCH ${PAGE_ROWS} FROM exported`, rowMode: 'array' });
      isLast = rows.length < PAGE_ROWS;
      yield rows;
    }
  } finally {
    await session.end();
  }
}

export async function hasExportRows(db: Database, table: ExportTable): Promise<boolean> {
  const { rowCount } = await db.pool.query(`SELECT FROM ${table.from} WHERE ${table.where} LIMIT 1`);
  return rowCount === 1;
}

function conditionsOf(
  table: ExportTable,
  { subreddits, from, to, target }: ExportFilter,
): { where: string; values: unknown[] } {
  const given = [
    { sql: 'r.key = ANY(?)', value: subreddits },
    { sql: 'w.created_at >= to_timestamp(?::float8 / 1000)', value: from },
    { sql: 'w.created_at < to_timestamp(?::float8 / 1000)', value: to },
    { sql: 'l.target = ?', value: target },
  ].filter(({ value }) => value !== undefined);
  return {
    where: [table.where, ...given.map(({ sql }, index) => sql.replace('?', `$${index + 1}`))].join(' AND '),
    values: given.map(({ value }) => value),
  };
}
