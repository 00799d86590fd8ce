import { stateFromFlair } from '../../text/states.js';
import type { Queryable } from '../database.js';
import type { Reading } from './readings.js';

/** Row ids by name, in each spelling that the batch uses. */
export interface NameIds {
  subreddits: Map<string | null, number>;
  authors: Map<string | null, number>;
  flairs: Map<string | null, number>;
}

interface NameTable {
  table: string;
  keyColumn: string;
  detailColumn: string;
  keyOf(name: string): string;
  detailOf(name: string): string | null;
}

const ANY_CASE = {
  keyColumn: 'key',
  detailColumn: 'name',
  keyOf: (name: string): string => name.toLowerCase(),
  detailOf: (name: string): string => name,
};
const SUBREDDITS: NameTable = { table: 'subreddits', ...ANY_CASE };
const AUTHORS: NameTable = { table: 'authors', ...ANY_CASE };
const FLAIRS: NameTable = {
  table: 'flairs',
  keyColumn: 'text',
  detailColumn: 'state',
  keyOf: (text) => text,
  detailOf: stateFromFlair,
};

/** Stores the subreddits, authors and flairs that are new. The caller holds the corpus lock. */
export async function ensureNames(sql: Queryable, readings: Reading[]): Promise<NameIds> {
  const subreddits = new Map<string, string | null>();
  const authors = new Set<string>();
  const flairs = new Set<string>();
  for (const reading of readings) {
    if (reading.subreddit !== null && !subreddits.get(reading.subreddit)) {
      subreddits.set(reading.subreddit, reading.subredditRedditId);
    }
    if (reading.author !== null) authors.add(reading.author);
    if (reading.kind === 'comment' && reading.flair !== null) flairs.add(reading.flair);
  }
  const ids = {
    subreddits: await ensureRows(sql, SUBREDDITS, [...subreddits.keys()]),
    authors: await ensureRows(sql, AUTHORS, [...authors]),
    flairs: await ensureRows(sql, FLAIRS, [...flairs]),
  };
  await sql.query(
    `UPDATE subreddits SET reddit_id = given.reddit_id
     FROM unnest($1::int[], $2::text[]) AS given (id, reddit_id)
     WHERE subreddits.id = given.id AND subreddits.reddit_id IS NULL AND given.reddit_id IS NOT NULL`,
    [[...ids.subreddits.values()], [...subreddits.values()]],
  );
  return ids;
}

/** Looks first: `ON CONFLICT` would spend a 32-bit id on every name in every batch. */
async function ensureRows(
  sql: Queryable,
  { table, keyColumn, detailColumn, keyOf, detailOf }: NameTable,
  names: string[],
): Promise<Map<string, number>> {
  if (names.length === 0) return new Map();
  const keys = names.map(keyOf);
  const found = await sql.query<[string, number]>({
    text: `SELECT ${keyColumn}, id FROM ${table} WHERE ${keyColumn} = ANY($1)`,
    values: [keys],
    rowMode: 'array',
  });
  const ids = new Map(found.rows);
  const missing = new Map<string, string | null>();
  keys.forEach((key, index) => {
    if (!ids.has(key) && !missing.has(key)) missing.set(key, detailOf(names[index]));
  });
  if (missing.size > 0) {
    const added = await sql.query<[string, number]>({
      text: `INSERT INTO ${table} (${keyColumn}, ${detailColumn}) SELECT * FROM unnest($1::text[], $2::text[])
             RETURNING ${keyColumn}, id`,
      values: [[...missing.keys()], [...missing.values()]],
      rowMode: 'array',
    });
    for (const [key, id] of added.rows) ids.set(key, id);
  }
  return new Map(names.map((name, index) => [name, ids.get(keys[index]) as number]));
}
