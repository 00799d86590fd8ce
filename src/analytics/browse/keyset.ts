import { z } from 'zod';
import type { RowKey, RowOrder, RowPlace } from '../../store/browse/row-order.js';
import { type Page, readCursor, writeCursor } from '../paging.js';

/** From the year 1 to 9999, so that a made-up cursor cannot hold a date that Postgres refuses. */
const VALUE_RANGE = [-62_135_596_800_000, 253_402_300_800_000];

export const placeSchema: z.ZodType<RowPlace> = z.object({
  value: z.int().min(VALUE_RANGE[0]).max(VALUE_RANGE[1]).nullable(),
  tie: z.int(),
});

/** A cursor holds the last row's place and not a count, so imports meanwhile neither repeat nor skip a row. */
export function placeAfter({ sort, order, cursor }: RowOrder & { cursor?: string }): RowPlace | undefined {
  return readCursor(`${sort} ${order}`, placeSchema, cursor);
}

/** `keys` has one more than `limit` if another page follows. */
export function pageOfKeys(
  keys: RowKey[],
  { sort, order, limit }: RowOrder & { limit: number },
): Page<RowKey> {
  if (keys.length <= limit) return { items: keys, nextCursor: null };
  const { value, tie } = keys[limit - 1];
  return { items: keys.slice(0, limit), nextCursor: writeCursor(`${sort} ${order}`, { value, tie }) };
}

/** A row that was erased since its key was read is left out. */
export function withRows<Row>(page: Page<{ id: string }>, rows: Map<string, Row>): Page<Row> {
  return { items: page.items.flatMap(({ id }) => rows.get(id) ?? []), nextCursor: page.nextCursor };
}

export function idsOf(keys: { id: string }[]): string[] {
  return keys.map(({ id }) => id);
}
