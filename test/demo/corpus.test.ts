import { describe, expect, it } from 'vitest';
import { generateCorpus } from '../../src/demo/corpus.js';
import { corpusFiles } from '../../src/demo/files.js';

const corpus = generateCorpus({ comments: 8000, labels: 8000 });
const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const meanLogScore = (comments) =>
  mean(comments.map(({ score }) => Math.sign(score) * Math.log1p(Math.abs(score))));

describe('the demo corpus', () => {
  it('has the sizes asked for, and repeats for a seed', () => {
    const options = { comments: 301, submissions: 40, labels: 50, seed: 7 };
    const small = generateCorpus(options);
    expect([small.comments.length, small.submissions.length, small.labels.length]).toEqual([301, 40, 50]);
    expect(corpusFiles(generateCorpus(options))).toEqual(corpusFiles(small));
  });

  it('shares no id between seeds', () => {
    const ids = [1, 2].flatMap((seed) =>
      generateCorpus({ comments: 200, seed }).comments.map(({ id }) => id),
    );
    expect(new Set(ids).size).toBe(400);
  });

  it('writes every reply after its parent', () => {
    const times = new Map([
      ...corpus.submissions.map((post) => [`t3_${post.id}`, post.created_utc] as const),
      ...corpus.comments.map((comment) => [`t1_${comment.id}`, comment.created_utc] as const),
    ]);
    expect(corpus.comments.filter((row) => !(row.created_utc > times.get(row.parent_id)))).toEqual([]);
  });

  it('marks every name as generated, and leaves no template unfilled', () => {
    const rows = [...corpus.comments, ...corpus.submissions, ...corpus.activity];
    const generated = /^demo_\w+ (demo_\w+|\[deleted\])$/;
    expect(rows.filter((row) => !generated.test(`${row.subreddit} ${row.author}`))).toEqual([]);
    expect(rows.filter((row) => /[{}]|undefined/.test(Object.values(row).join(' ')))).toEqual([]);
  });

  it('has flairs for 50 states, DC and four that are not states', () => {
    expect(new Set(corpus.comments.map((row) => row.author_flair_text).filter(Boolean)).size).toBe(55);
  });

  it('rewards wording, with a heavy tail and some downvotes', () => {
    const containing = (words) => corpus.comments.filter(({ body }) => body.includes(words));
    expect(meanLogScore(containing('For context'))).toBeGreaterThan(meanLogScore(corpus.comments) + 0.4);
    expect(meanLogScore(containing('clueless'))).toBeLessThan(meanLogScore(corpus.comments) - 1);
    const scores = corpus.comments.map(({ score }) => score).sort((a, b) => a - b);
    expect(scores.at(-1)).toBeGreaterThan(30 * scores[scores.length / 2]);
    expect(scores[Math.floor(scores.length * 0.04)]).toBeLessThanOrEqual(0);
  });

  it('makes opinion depend on the state', () => {
    const flairs = new Map(corpus.comments.map((row) => [row.id, row.author_flair_text]));
    const stance = (state) =>
      mean(
        corpus.labels
          .filter((row) => flairs.get(row.id) === state && row.labelmonorail !== -99)
          .map((row) => row.labelmonorail),
      );
    expect(stance('California')).toBeGreaterThan(stance('Texas') + 0.2);
  });
});
