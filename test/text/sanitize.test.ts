import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { afinnScore } from '../../src/text/afinn.js';
import { sanitize } from '../../src/text/sanitize.js';

describe('sanitize', () => {
  it('gives the tokens and the n-grams within each phrase', () => {
    expect(sanitize(`Well, it's a well-known "fix" ([see here](http://x.io/a)). Try it!`)).toEqual({
      parsed: "well , it's a well-known fix see here . try it !",
      unigrams: "well it's a well-known fix see here try it",
      bigrams: "it's_a a_well-known well-known_fix fix_see see_here try_it",
      trigrams: "it's_a_well-known a_well-known_fix well-known_fix_see fix_see_here",
    });
  });

  it.each([
    ['', ''],
    ['a\tb\r\nc\u0000d', 'a b c d'],
    ['see https://x.io/a?b=1. Or (WWW.x.io), ok', 'see . or , ok'],
    ['awww. cute', 'awww . cute'],
    ['[[OC] A map](https://x.io/Map_(1) "title") here', 'oc a map here'],
    ['ask /r/AskReddit or u/_some-one_!', 'ask r/askreddit or u/_some-one_ !'],
    ['...wait?! **3.5%** of $1,000', '. . . wait ? ! 3.5 of 1,000'],
    ['«Привет», 世界 नमस्ते Café 𠀀', 'привет , 世界 नमस्ते café 𠀀'],
    ['lol😂😂 ❤️ -- \ud83d', 'lol 😂 😂 ❤'],
  ])('parses %j', (text, parsed) => {
    expect(sanitize(text).parsed).toBe(parsed);
  });

  it('leaves its own output unchanged', () => {
    const texts = fc.string({ unit: fc.constantFrom(...`aBé1 \n.!?,;:'"-_*(😀`), maxLength: 40 });
    const isStable = (text) => {
      const once = sanitize(text);
      expect(sanitize(once.parsed)).toEqual(once);
    };
    fc.assert(fc.property(texts, isStable), { seed: 1, numRuns: 500 });
  });

  it.each(['[', '[a](', '[a]((', '[[a]', 'http://.', '-'])('finishes on a long run of %s', (unit) => {
    expect(sanitize(`${unit.repeat(100_000)}]( end`).parsed).toMatch(/end$/);
  });
});

describe('afinnScore', () => {
  it.each([
    ['Good, GOOD!', 6],
    ['not good', -2],
    ['not. good', 3],
    ['I can’t stand it', -3],
    ['it does not work', -3],
    ['constructor __proto__ http://x.io/good', 0],
  ])('scores %j as %d', (text, score) => {
    expect(afinnScore(text)).toBe(score);
  });
});
