import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { decodeText } from '../../src/ingest/bytes/decode-text.js';
import { createFilter } from '../../src/ingest/filter.js';
import { DelimitedParser } from '../../src/ingest/formats/delimited.js';
import { readJsonDocument } from '../../src/ingest/formats/json-document.js';
import { readJsonLines } from '../../src/ingest/formats/json-lines.js';
import { MAX_NESTING_LEVELS, MAX_RECORD_CHARS } from '../../src/ingest/limits.js';
import { readTime } from '../../src/ingest/records/times.js';
import { toReading } from '../../src/ingest/records/to-reading.js';
import { decodeEntities, protectEntities } from '../../src/text/clean.js';
import { csvLine, unguardCell } from '../../src/text/csv.js';
import { awkwardText, chunkSizes, collect, comment, inChunks, jsonLines, SEEDED } from './support.js';

const records = fc.array(
  fc.record(
    { body: awkwardText, extra: fc.array(fc.record({ note: awkwardText }), { maxLength: 2 }) },
    { noNullPrototype: true },
  ),
  { minLength: 1, maxLength: 6 },
);
const table = fc.array(fc.array(awkwardText, { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 6 });
const WHOLE = [2 ** 20];

function property(...args) {
  return fc.assert(fc.asyncProperty(...args), SEEDED);
}

async function split(text: string, dialect, sizes = WHOLE) {
  const parser = new DelimitedParser({ delimiter: ',', quoting: 'doubled', ...dialect });
  const rows = [];
  for await (const chunk of inChunks(text, sizes)) rows.push(...parser.push(chunk));
  return [...rows, ...parser.push('', true)];
}

describe('JSON Lines', () => {
  test('gives every record with its line, wherever chunks end', () =>
    property(
      records,
      chunkSizes,
      fc.constantFrom('\n', '\r\n'),
      fc.boolean(),
      async (given, sizes, end, isClosed) => {
        const text = given.map((record) => JSON.stringify(record)).join(end) + (isClosed ? end : '');
        expect(await collect(readJsonLines(inChunks(text, sizes), '\n'))).toEqual(
          given.map((fields, index) => ({ line: index + 1, fields })),
        );
      },
    ));

  test('a cut line costs only itself', () =>
    property(records, fc.nat(), chunkSizes, async (given, cut, sizes) => {
      const whole = JSON.stringify(given[0]);
      const text = `${whole.slice(0, 1 + (cut % (whole.length - 1)))}\n${jsonLines(given)}`;
      const [first, ...rest] = await collect(readJsonLines(inChunks(text, sizes), '\n'));
      expect(first).toMatchObject({ line: 1, reason: expect.stringContaining('not valid JSON') });
      expect(rest.map((row) => row.fields)).toEqual(given);
    }));

  test("reads Python's NaN and NUL padding, and leaves the same in text alone", async () => {
    const rows = await collect(
      readJsonLines(inChunks('\0\0{"body": "NaN \\" NaN", "score": NaN}', WHOLE), '\n'),
    );
    expect(rows[0].fields).toEqual({ body: 'NaN " NaN', score: null });
  });
});

describe('JSON documents', () => {
  const layouts = fc.constantFrom(
    (given, indent) => JSON.stringify(given, null, indent),
    (given, indent) => JSON.stringify({ data: given, metadata: { total: [1] }, next: 'x]' }, null, indent),
    (given, indent) => JSON.stringify({ count: 2, comments: given }, null, indent),
    (given, indent) => JSON.stringify([[given], []], null, indent),
    (given, indent) => given.map((record) => JSON.stringify(record, null, indent)).join(''),
  );

  test('give every record in any layout, wherever chunks end', () =>
    property(records, layouts, fc.constantFrom(0, 2), chunkSizes, async (given, layout, indent, sizes) => {
      const rows = await collect(readJsonDocument(inChunks(layout(given, indent), sizes)));
      expect(rows.map((row) => row.fields)).toEqual(given);
    }));

  test('fail when cut anywhere', () =>
    property(records, fc.nat(), chunkSizes, async (given, cut, sizes) => {
      const whole = JSON.stringify(given);
      const text = whole.slice(0, 1 + (cut % (whole.length - 1)));
      await expect(collect(readJsonDocument(inChunks(text, sizes)))).rejects.toThrow('cut off');
    }));

  test('read any text the same in any chunks', () =>
    property(fc.array(awkwardText), chunkSizes, async (pieces, sizes) => {
      const read = (by) =>
        collect(readJsonDocument(inChunks(`[${pieces.join('')}]`, by))).catch((error) => error.message);
      expect(await read(sizes)).toEqual(await read(WHOLE));
    }));

  test('reject a broken or too deep element by its line, and go on', async () => {
    const deep = `{"a":${'['.repeat(MAX_NESTING_LEVELS)}${']'.repeat(MAX_NESTING_LEVELS)}}`;
    const rows = await collect(
      readJsonDocument(inChunks(`[\n{"body": oops},\n7,\n${deep},\n{"body":"b"}]`, WHOLE)),
    );
    expect(rows).toMatchObject([
      { line: 2, reason: expect.stringContaining('not valid JSON') },
      { line: 3, reason: 'it is not a JSON object' },
      { line: 4, reason: expect.stringContaining('2,000 levels') },
      { line: 5, fields: { body: 'b' } },
    ]);
  });
});

describe('delimited text', () => {
  test('reads what csv-stringify writes, wherever chunks end', () =>
    property(
      table,
      fc.constantFrom(',', ';', '\t', '|'),
      fc.constantFrom('\n', '\r\n', '\r'),
      chunkSizes,
      async (rows, delimiter, end, sizes) => {
        const lines = rows.map((row) =>
          stringify([row], { delimiter, record_delimiter: end, quoted_match: /[\r\n]/ }),
        );
        const lineOf = (index) =>
          lines
            .slice(0, index)
            .join('')
            .split(/\r\n?|\n/).length;
        expect(await split(lines.join(''), { delimiter }, sizes)).toEqual(
          rows.map((cells, index) => ({ line: lineOf(index), cells })),
        );
      },
    ));

  test("reads Spark's backslashes", () =>
    property(table, chunkSizes, async (rows, sizes) => {
      const text = stringify(rows, { escape: '\\', quoted: true });
      expect((await split(text, { quoting: 'backslash' }, sizes)).map((row) => row.cells)).toEqual(rows);
    }));

  test('reads any text the same in any chunks', () =>
    property(
      fc.array(awkwardText),
      fc.constantFrom('doubled', 'backslash', 'none'),
      chunkSizes,
      async (pieces, quoting, sizes) => {
        expect(await split(pieces.join(''), { quoting }, sizes)).toEqual(
          await split(pieces.join(''), { quoting }),
        );
      },
    ));

  test('an unclosed quote costs one line', async () => {
    expect(await split('a,"open\nb,plain\nc,"fine, really"\n', {})).toEqual([
      { line: 1, text: 'a,"open', reason: 'a quoted cell does not close where it should' },
      { line: 2, cells: ['b', 'plain'] },
      { line: 3, cells: ['c', 'fine, really'] },
    ]);
  });
});

test('an overlong record is rejected, and the next is read', async () => {
  const long = 'x'.repeat(MAX_RECORD_CHARS + 2 ** 22);
  const sizes = [MAX_RECORD_CHARS + 1];
  for (const rows of [
    await collect(readJsonLines(inChunks(`{"body":"${long}"}\n{"body":"b"}`, sizes), '\n')),
    await collect(readJsonDocument(inChunks(`[{"body":"${long}"},\n{"body":"b"}]`, sizes))),
    await split(`a,${long}\nb,c`, {}, sizes),
  ]) {
    expect(rows.map(({ line, reason }) => [line, reason])).toEqual([
      [1, 'it is longer than the limit of 16,000,000 characters'],
      [2, undefined],
    ]);
  }
});

test('text decodes the same wherever chunks end', () =>
  property(
    awkwardText,
    fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
    chunkSizes,
    async (given, encoding, sizes) => {
      const text = `id,body\n${encoding === 'windows-1252' ? given.replace(/😀|é|€/gu, '') : given} café.\n`;
      const warnings = [];
      const marked = encoding.startsWith('utf-16') ? encoding : undefined;
      let decoded = '';
      for await (const piece of decodeText(inChunks(iconv.encode(text, encoding), sizes), marked, (warning) =>
        warnings.push(warning),
      )) {
        decoded += piece;
      }
      expect(decoded).toBe(text);
      expect(warnings).toHaveLength(encoding === 'windows-1252' ? 1 : 0);
    },
  ));

test('every spelling of a time gives the same instant', () =>
  property(fc.integer({ min: 1_120_000_000, max: 4_000_000_000 }), async (seconds) => {
    const date = new Date(seconds * 1000);
    const iso = date.toISOString();
    const utc = { timeZone: 'UTC' };
    const spellings = [
      ...[seconds, String(seconds), `${seconds}.0`, seconds * 1000, BigInt(seconds) * 10n ** 9n, date],
      ...[iso, `${iso.slice(0, 19).replace('T', ' ')} UTC`, date.toUTCString(), seconds / 86_400 + 25_569],
      `${new Date((seconds + 19_800) * 1000).toISOString().slice(0, 19)}+05:30`,
      date.toLocaleString('de', utc),
      date.toLocaleString('en-US', { ...utc, dateStyle: 'full', timeStyle: 'long' }),
    ];
    expect(spellings.map((spelling) => readTime('time', spelling))).toEqual(
      spellings.map(() => seconds * 1000),
    );
    expect(readTime('time', date.toLocaleString('en-US', utc), 'month-first')).toBe(seconds * 1000);
    expect(readTime('time', date.toLocaleString('en-GB', utc), 'day-first')).toBe(seconds * 1000);
  }));

test("the filter's shortcut rules out a line exactly when the full test would", () =>
  property(
    fc.record({
      subreddit: fc.constantFrom('Tea', 'tea', 'Coffee'),
      created_utc: fc
        .integer({ min: 1_420_000_000, max: 1_420_000_009 })
        .chain((time) => fc.constantFrom(time, String(time))),
      link_id: fc.nat().map((number) => `t3_${number.toString(36)}`),
      body: fc.constantFrom('plain', '"subreddit":"tea"', '"subreddit":"coffee"'),
    }),
    fc.constantFrom(
      { subreddits: ['r/TEA'] },
      { from: 1_420_000_003_000, to: 1_420_000_006_000 },
      { sample: 0.5 },
    ),
    async (fields, options) => {
      const filter = createFilter(options);
      const record = comment('a', fields);
      expect(filter.rulesOut(JSON.stringify(record))).toBe(!filter.keeps(toReading(record, {})));
    },
  ));

test('exported cells never start a formula, and come back as they were', () =>
  property(fc.tuple(fc.constantFrom('', '=', '+', '-', '@', "'", "'=", ' ='), awkwardText), async (parts) => {
    const text = parts.join('');
    const [[cell, number]] = parse(csvLine([protectEntities(text), -1]));
    expect(cell).not.toMatch(/^(?:\s*[=+@-]|[\t\r])/);
    expect(decodeEntities(unguardCell(cell))).toBe(text);
    expect(number).toBe('-1');
  }));

test("a stray byte gets a warning wherever chunks end, and a text's own replacement character none", () =>
  property(fc.boolean(), chunkSizes, async (isStray, sizes) => {
    const middle = isStray ? Buffer.of(0xeb) : Buffer.from('\uFFFD');
    const bytes = Buffer.concat([
      Buffer.from('id,body\na,Zo'),
      middle,
      Buffer.from(' \uFFFD déjà vu, naïve café\n'),
    ]);
    const warnings = new Set();
    for await (const _ of decodeText(inChunks(bytes, sizes), undefined, (warning) => warnings.add(warning)));
    expect([...warnings]).toEqual(isStray ? [expect.stringContaining('not valid utf-8')] : []);
  }));
