import { expect } from 'vitest';
import { jsonLines } from '../../src/demo/files.js';
import { importFile } from '../../src/ingest/import-file.js';

/** Monday 6 January 2020, 00:00 UTC. */
export const START = 1_578_268_800;
export const HOUR = 3600;
export const DAY = 24 * HOUR;

export function comment(id: string, body: string, fields = {}) {
  const usual = { link_id: 't3_p1', subreddit: 'Hockey', author: 'ann', score: 1, created_utc: START };
  return { id, body, ...usual, ...fields };
}

export function post(id: string, title: string, fields = {}) {
  return { id, title, subreddit: 'Hockey', author: 'ann', score: 1, created_utc: START, ...fields };
}

export async function store(db, records: object[]) {
  expect(await importFile(db, [jsonLines(records)])).toMatchObject({ imported: records.length });
}

export function urlOf(path: string, query = {}) {
  return `${path}?${new URLSearchParams(query)}`;
}

export async function getOk(service, path: string, query = {}) {
  const { status, body } = await service.get(urlOf(path, query));
  expect(status, body.detail).toBe(200);
  return body;
}

/** Follows the cursors to the end. `between` runs after each page. */
export async function allPages(service, path: string, query, between = async () => {}) {
  const items = [];
  let cursor;
  do {
    const page = await getOk(service, path, { ...query, ...(cursor && { cursor }) });
    items.push(...page.items);
    cursor = page.nextCursor;
    await between();
  } while (cursor);
  return items;
}

export const idsOf = (items) => items.map(({ id }) => id);
