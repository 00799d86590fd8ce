import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseQuery } from '../../src/analytics/search/parse-query.js';
import { snippetOf } from '../../src/analytics/search/snippet.js';
import { searchVector, searchWords } from '../../src/text/search-words.js';

describe('search words', () => {
  test.each([
    ['The goalies were SAVING', 'the goali were save'],
    ['Matthews/Marner, wow.Great <b>x</b>', 'matthew marner wow great b x b'],
    ['“quoted” goal🚨 3-1', 'quot goal 🚨 3 1'],
    ["don't don’t dont Don won't Marner's", 'dont dont dont don wont marner s'],
    ['Montréal ＷＩＤＥ Привет', 'montreal wide привет'],
    ['東京 nhl日', '東 京 nhl 日'],
    ['__proto__ constructor', 'proto constructor'],
  ])('%s', (text, stems) => {
    expect(
      searchWords(text)
        .map(({ stem }) => stem)
        .join(' '),
    ).toBe(stems);
  });

  test('any text gives a vector that needs no escaping', () => {
    const property = fc.property(fc.string({ unit: 'binary' }), (text) => {
      expect(searchVector(text)).toMatch(/^([^\s\0'"\\:&|!()<]+:\d+ )*$/);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('queries', () => {
  test.each([
    ['power play', '(power) & (play)'],
    ['"power plays" -refs', '(power <-> play) & !(ref)'],
    ['“to be or not', '(to <-> be <-> or <-> not)'],
    ['a b OR c AND d', '(a) & (b) | (c) & (d)'],
    ['(a OR b) NOT (c d)', '((a) | (b)) & !((c) & (d))'],
    ['well-known -"bad call"', '(well <-> known) & !(bad <-> call)'],
    ['OR a :) - b OR', '(a) & (b)'],
    ["a'); DROP TABLE x:* & !y", '(a) & (drop) & (tabl) & (x) & (y)'],
  ])('%s', (query, tsquery) => {
    expect(parseQuery(query).tsquery).toBe(tsquery);
  });

  test('only what is wanted is highlighted', () => {
    expect(parseQuery('a -b -(c -"d e")').phrases).toEqual([['a'], ['d', 'e']]);
  });

  test.each([
    ['', 'no word'],
    ['?! -- ""', 'no word'],
    ['OR', 'in quotes'],
    [`${'('.repeat(11)}a`, 'at most 10 brackets'],
    ['a '.repeat(101), 'at most 100 words'],
  ])('refuses %j', (query, cause) => {
    expect(() => parseQuery(query)).toThrow(cause);
  });
});

describe('snippets', () => {
  const marked = (text: string, query: string) =>
    snippetOf(text, parseQuery(query).phrases)
      .map(({ text, match }) => (match ? `[${text}]` : text))
      .join('');

  test('mark whole phrases in the words that were written, and leave markup as text', () => {
    expect(marked('<i>The</i> power, the POWER plays!', '"the power play"')).toBe(
      '<i>The</i> power, [the POWER plays]!',
    );
    expect(marked('a b c', '"a b" "b c"')).toBe('[a b c]');
  });

  test('show the stretch of a long text that has the most matches', () => {
    const filler = 'so '.repeat(60);
    expect(marked(`goal ${filler}goals and a goal ${filler}`, 'goal')).toBe(
      `…${'so '.repeat(8)}[goals] and a [goal] ${'so '.repeat(27)}so…`,
    );
  });

  test('are always a part of the text', () => {
    const words = fc.array(fc.constantFrom('a', 'b', 'ß', '🚨', '<', '\n'), { maxLength: 150, size: 'max' });
    const property = fc.property(words, (parts) => {
      const text = parts.join(' ');
      expect(text).toContain(marked(text, '"a b" 🚨').replace(/[[\]…]/g, ''));
    });
    fc.assert(property, { seed: 1 });
  });
});
