import { z } from 'zod';
import { InvalidInputError } from '../errors.js';

export interface Paging {
  limit: number;
  cursor?: string;
}

export interface Page<Item> {
  items: Item[];
  /** Null on the last page. */
  nextCursor: string | null;
}

const offsetSchema = z.int32().min(0);

/** `ordering` names the list and its sort, so that a cursor is never read as a place in another. */
export function writeCursor(ordering: string, place: unknown): string {
  return Buffer.from(JSON.stringify([ordering, place])).toString('base64url');
}

export function readCursor<Place>(
  ordering: string,
  schema: z.ZodType<Place>,
  cursor: string | undefined,
): Place | undefined {
  if (cursor === undefined) return undefined;
  try {
    return z
      .tuple([z.literal(ordering), schema])
      .parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()))[1];
  } catch (cause) {
    const problem = 'is not the nextCursor of this list, sort and order. Leave it out to start again';
    throw new InvalidInputError('cursor', problem, { cause });
  }
}

/** For short or stored lists, whose rows keep their places. */
export async function pageByOffset<Item>(
  ordering: string,
  { limit, cursor }: Paging,
  read: (offset: number, count: number) => Item[] | Promise<Item[]>,
): Promise<Page<Item>> {
  const offset = readCursor(ordering, offsetSchema, cursor) ?? 0;
  const items = await read(offset, limit + 1);
  return {
    items: items.slice(0, limit),
    nextCursor: items.length > limit ? writeCursor(ordering, offset + limit) : null,
  };
}
