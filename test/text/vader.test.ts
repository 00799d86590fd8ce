import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { vaderClass, vaderCompound, vaderValences } from '../../src/text/vader.js';

const require = createRequire(import.meta.url);
const { SentimentIntensityAnalyzer } = require('vader-sentiment');
const lexicon = readFileSync(require.resolve('vader-sentiment/vader_lexicon.txt'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split('\t')[0]);

function expectSameAsPackage(text) {
  // Adding 0 turns the package's occasional -0 into 0.
  expect(vaderCompound(text), text).toBe(SentimentIntensityAnalyzer.polarity_scores(text).compound + 0);
}

const rulePhrases =
  `but|least|at least|very least|never so|never this|so|this|kind of|sort of|just enough|kind
|the shit|the bomb|bad ass|yeah right|cut the mustard|kiss of death|hand to mouth|not|isn't|isn’t|n't|without
|very|barely|kind-of|fucking|good|bad|love|hate|no|cat|on|a|:)|:D|\u212aind|İ|__proto__|constructor|😀`.split(
    /\n?\|/,
  );
const punctuation = fc.oneof(
  { weight: 8, arbitrary: fc.constant('') },
  { weight: 2, arbitrary: fc.string({ unit: fc.constantFrom(...`!?!?.,;:-'"(*`), maxLength: 4 }) },
);
const phrase = fc
  .tuple(
    punctuation,
    fc.oneof({ weight: 5, arbitrary: fc.constantFrom(...rulePhrases) }, fc.constantFrom(...lexicon)),
    fc.constantFrom('lower', 'lower', 'lower', 'upper', 'title'),
    punctuation,
    fc.constantFrom(' ', ' ', ' ', ' ', '\n', '  ', '\u00a0', '\ufeff', '\u3000', '\u200b'),
  )
  .map(([before, words, letterCase, after, space]) => {
    const cased = {
      lower: words,
      upper: words.toUpperCase(),
      title: words[0].toUpperCase() + words.slice(1),
    };
    return before + cased[letterCase] + after + space;
  });

describe('VADER', () => {
  it('equals the package on texts dense in its rules', () => {
    const texts = fc.array(phrase, { maxLength: 12 }).map((phrases) => phrases.join(''));
    fc.assert(fc.property(texts, expectSameAsPackage), { seed: 1, numRuns: 4000 });
  });

  it('equals the package on arbitrary Unicode', () => {
    const texts = fc.string({ unit: 'binary' }).map((noise) => `${noise}good ${noise} bad`);
    fc.assert(fc.property(texts, expectSameAsPackage), { seed: 2, numRuns: 300 });
  });

  it('equals the package on every word of the lexicon', () => {
    for (let start = 0; start < lexicon.length; start += 3) {
      expectSameAsPackage(lexicon.slice(start, start + 3).join(' '));
    }
  });

  it('knows every word that the package quotes in its rules', () => {
    const rules = readFileSync(require.resolve('vader-sentiment/src/vaderSentiment.js'), 'utf8');
    for (const word of new Set(rules.match(/[a-z][a-z'-]*[a-z]/g))) expectSameAsPackage(`${word} good`);
  });

  it('finishes on megabytes of hostile text', () => {
    expect(vaderCompound('good but '.repeat(300_000))).toBe(1);
    expect(vaderCompound(`${'A'.repeat(2_000_000)}a`)).toBe(0);
    expect(vaderCompound("!'".repeat(1_000_000))).toBe(0);
  });

  it('sums positive and negative valences apart', () => {
    expect(vaderValences('good and bad')).toEqual({ compound: -0.1531, positive: 1.9, negative: 2.5 });
  });

  it.each([
    [0.6001, 'very positive'],
    [0.6, 'positive'],
    [0.25, 'neutral'],
    [-0.2499, 'neutral'],
    [-0.25, 'negative'],
    [-0.6, 'very negative'],
  ])('puts %d in the class %s', (compound, name) => {
    expect(vaderClass(compound)).toBe(name);
  });
});
