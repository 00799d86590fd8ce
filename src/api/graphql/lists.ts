import type { z } from 'zod';
import type { Page } from '../../analytics/paging.js';
import { DEFAULT_PAGE_SIZE } from '../exploring/requests.js';
import { builder } from './builder.js';

type Types = typeof builder.$inferSchemaTypes;
type ObjectRef<Shape> = PothosSchemaTypes.ObjectRef<Types, Shape>;
type EnumRef<Value> = PothosSchemaTypes.EnumRef<Types, Value>;

/** Its values are spelled as REST spells them, in capitals: `COMMENTS_PER_POST` for `commentsPerPost`. */
export function enumOf<const Value extends string>(name: string, values: readonly Value[]): EnumRef<Value> {
  const entries = values.map((value) => [value.replace(/[A-Z]/g, '_$&').toUpperCase(), { value }] as const);
  return builder.enumType(name, { values: Object.fromEntries(entries) }) as EnumRef<Value>;
}

export const OrderType = enumOf('Order', ['desc', 'asc']);

export const pagingArgs = builder.args((t) => ({
  limit: t.int({ required: true, defaultValue: DEFAULT_PAGE_SIZE }),
  cursor: t.string({ description: 'The nextCursor of the page before.' }),
}));

export const filterArgs = builder.args((t) => ({
  subreddit: t.string(),
  author: t.string(),
  submissionId: t.id(),
  from: t.field({ type: 'DateTime' }),
  to: t.field({ type: 'DateTime', description: 'Exclusive.' }),
  minScore: t.int(),
  maxScore: t.int(),
}));

export const listArgs = builder.args((t) => ({
  q: t.string({ description: 'Words, "phrases", OR, -exclusions and (brackets).' }),
  ...filterArgs,
  order: t.field({ type: OrderType }),
  ...pagingArgs,
}));

export function pageType<Item, Reply extends Page<Item> = Page<Item>>(
  name: string,
  item: ObjectRef<Item>,
): ObjectRef<Reply> {
  const type = builder.objectRef<Reply>(name);
  type.implement({
    fields: (t) => ({
      items: t.field({ type: [item], resolve: (page) => page.items }),
      nextCursor: t.string({
        nullable: true,
        description: 'Null on the last page.',
        resolve: (page) => page.nextCursor,
      }),
    }),
  });
  return type;
}

/** Checks arguments with a REST schema, to which null means absent and a time is text. */
export function parseArgs<Request>(schema: z.ZodType<Request>, args: object): Request {
  const given = Object.entries(args).filter(([, value]) => value !== null);
  return schema.parse(
    Object.fromEntries(
      given.map(([name, value]) => [name, value instanceof Date ? value.toISOString() : value]),
    ),
  );
}
