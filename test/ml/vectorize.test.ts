import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dotProducts } from '../../src/ml/vectorize/dot-products.js';
import { fitVocabulary } from '../../src/ml/vectorize/fit-vocabulary.js';
import { Vectorizer } from '../../src/ml/vectorize/vectorizer.js';
import { sanitize } from '../../src/text/sanitize.js';

const words = {
  unit: 'word',
  minSize: 1,
  maxSize: 3,
  minDocuments: 1,
  maxColumns: 1e6,
  weighting: 'tfidf',
} as const;
const characters = { ...words, unit: 'character', minSize: 2, maxSize: 5 } as const;
const corpora = fc.array(
  fc.string({ unit: fc.constantFrom('a', 'b', 'é', 'cat', ' ', ' ', '. ', '😀'), maxLength: 30 }),
  { minLength: 1, maxLength: 12 },
);
const seeded = { seed: 1, numRuns: 100 };

it("has a column for each of sanitize's n-grams, and no other", () => {
  const property = fc.property(corpora, (texts) => {
    const vectorizer = new Vectorizer(fitVocabulary(texts, words).vocabulary);
    const lists = texts
      .map(sanitize)
      .flatMap(({ unigrams, bigrams, trigrams }) => [unigrams, bigrams, trigrams]);
    const expected = new Set(lists.flatMap((list) => list.split(' ')).filter(Boolean));
    expect(vectorizer.columns).toBe(expected.size);
    expect(new Set(vectorizer.spell(Array(vectorizer.columns).keys(), texts).values())).toEqual(expected);
  });
  fc.assert(property, seeded);
});

it.each([words, characters])('gives the same $unit rows in training and at request time', (options) => {
  const property = fc.property(corpora, (texts) => {
    const { vocabulary, matrix } = fitVocabulary(texts, { ...options, minDocuments: 2 });
    expect(new Vectorizer(vocabulary).transformAll(texts)).toEqual(matrix);
  });
  fc.assert(property, seeded);
});

it.each([words, characters])('splits a $unit dot product among the words without loss', (options) => {
  const property = fc.property(corpora, (texts) => {
    const vectorizer = new Vectorizer(fitVocabulary(texts, options).vocabulary);
    const weights = Float32Array.from({ length: vectorizer.columns }, (_, column) => Math.sin(column));
    const total = vectorizer.wordEffects(texts[0], weights).reduce((sum, { effect }) => sum + effect, 0);
    expect(total).toBeCloseTo(vectorizer.dot(texts[0], weights), 6);
  });
  fc.assert(property, seeded);
});

it('gives the same dot products token by token as from the whole row', () => {
  const property = fc.property(corpora, (texts) => {
    const vectorizer = new Vectorizer(
      fitVocabulary(texts.slice(1), { ...characters, weighting: 'additive' }).vocabulary,
    );
    const weightSets = [Math.sin, Math.cos].map((wave) =>
      Float32Array.from({ length: vectorizer.columns }, (_, column) => wave(column)),
    );
    const products = dotProducts(vectorizer, weightSets);
    for (const text of texts) {
      const totals = new Float64Array(2);
      products.addTo(totals, text);
      expect([...totals]).toEqual(
        weightSets.map((weights) => expect.closeTo(vectorizer.dot(text, weights), 5)),
      );
    }
  });
  fc.assert(property, seeded);
});

it('weighs by sublinear TF-IDF at unit length', () => {
  const { matrix } = fitVocabulary(['cat cat dog', 'dog'], { ...words, maxSize: 1 });
  const cat = (1 + Math.log(2)) * (1 + Math.log(3 / 2));
  const length = Math.hypot(cat, 1);
  expect([...matrix.values]).toEqual([expect.closeTo(cat / length, 6), expect.closeTo(1 / length, 6), 1]);
});

it('pads each token with spaces for character n-grams', () => {
  // " a", "ab", "b ", " ab", "ab " and " ab ".
  expect(fitVocabulary(['ab ab'], characters).matrix.columns).toBe(6);
});

it('keeps the commonest n-grams, and ignores those that it never saw', () => {
  const texts = ['a b c', 'a b', 'a'];
  const vectorizer = new Vectorizer(fitVocabulary(texts, { ...words, maxSize: 1, maxColumns: 2 }).vocabulary);
  expect([...vectorizer.spell([0, 1], texts).values()]).toEqual(['a', 'b']);
  expect(vectorizer.transform('c d').length).toBe(0);
});

it('keeps the hashes that stored models depend on', () => {
  const hashesOf = (options) => [...fitVocabulary(['It’s ok'], options).vocabulary.hashes].slice(0, 3);
  expect([hashesOf(words), hashesOf(characters)]).toMatchInlineSnapshot(`
    [
      [
        1206465450,
        650322805,
        965999273,
      ],
      [
        1757757346,
        -998015518,
        536804639,
      ],
    ]
  `);
});
