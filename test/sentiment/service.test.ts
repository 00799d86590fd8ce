import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startService, type TestService } from '../support/service.js';
import { importCsv, importRecords, importStances, makeComments } from './corpus.js';

let service: TestService;
const comments = makeComments(300);
const predict = async (request) => (await service.post('/predict/sentiment', request)).body;
const train = async (request) => (await service.runJob('/admin/train', request)).models[0];
const queue = async (query) => (await service.get(`/admin/labels/queue?${query}`)).body.items;

beforeAll(async () => {
  service = await startService();
});
afterAll(() => service.close());

describe('before any training', () => {
  it('sanitises in REST and GraphQL', async () => {
    expect((await service.post('/text/sanitize', { text: 'Try it!' })).body).toEqual({
      parsed: 'try it !',
      unigrams: 'try it',
      bigrams: 'try_it',
      trigrams: '',
    });
    expect(
      (await service.graphql('{ sanitizeText(text: "Try it!") { parsed } }')).data.sanitizeText.parsed,
    ).toBe('try it !');
  });

  it('predicts from VADER and says so', async () => {
    expect(await predict({ text: 'I love this', explain: true })).toMatchObject({
      positive: { label: true, words: [{ word: 'love' }] },
      negative: { label: false },
      vader: { compound: 0.6369, class: 'very positive' },
      afinn: 3,
      warnings: [expect.stringContaining('VADER')],
      model: { name: 'vader' },
    });
    expect(await predict({ text: 'I love this', target: 'tram' })).toMatchObject({
      status: 503,
      code: 'no-model',
    });
  });

  it('says that labels are waiting for their comments', async () => {
    await importStances(service.db, comments.slice(0, 200));
    await expect(train({ model: 'sentiment' })).rejects.toThrow(
      /200 more are on comments whose text is not stored/,
    );
  });

  it('offers unlabelled comments', async () => {
    await importRecords(service.db, [
      ...comments,
      { ...comments[0], id: 'unsure', body: 'The tram is zorpy blarghy today' },
    ]);
    const offered = await queue('target=tram&limit=1000');
    expect(offered.map(({ commentId }) => commentId).sort()).toEqual(
      ['unsure', ...comments.slice(200).map(({ id }) => id)].sort(),
    );
  });
});

describe('after training', () => {
  it('serves the model, with the words that drove it', async () => {
    expect(await train({ target: 'tram' })).toMatchObject({
      version: 1,
      promoted: true,
      metrics: { positive: { auc: 1 } },
    });
    const prediction = await predict({ text: 'Today the tram is SNORKISH', target: 'tram', explain: true });
    expect(prediction).toMatchObject({
      positive: { label: false },
      negative: { label: true },
      model: { name: 'sentiment', version: 1 },
    });
    expect(prediction.negative.words[0].word).toBe('snorkish');
    const overridden = await predict({ text: 'snorkish', target: 'tram', thresholds: { positive: 0 } });
    expect(overridden.positive).toMatchObject({ label: true, threshold: 0 });
  });

  it('gives the same probability alone, in a batch, in GraphQL and in the store', async () => {
    const [{ commentId, body: text, positive }] = await queue('target=tram');
    expect(commentId).toBe('unsure');
    const alone = await predict({ text, target: 'tram' });
    const batch = await service.post('/predict/sentiment/batch', {
      items: [{ text: '\0\ud83d' }, { text, target: 'tram' }],
    });
    const { data } = await service.graphql(
      `{ predictSentiment(text: "${text}", target: "tram") { positive { probability } } }`,
    );
    expect(batch.body.results[1]).toEqual(alone);
    expect(data.predictSentiment.positive.probability).toBe(alone.positive.probability);
    expect(positive).toBeCloseTo(alone.positive.probability, 6);
  });

  it('writes, corrects and deletes labels one by one', async () => {
    const put = (label) => service.request('PUT', '/admin/labels', { target: 'tram', ...label });
    const values = async () =>
      (await service.get('/admin/labels?target=tram&commentId=unsure')).body.items.map(({ value }) => value);
    await put({ commentId: 't1_unsure', value: 'positive' });
    expect((await queue('target=tram'))[0].commentId).not.toBe('unsure');
    await service.graphql('mutation { setLabel(target: "tram", commentId: "unsure", value: -99) { value } }');
    expect(await values()).toEqual([-99]);
    expect((await service.request('DELETE', '/admin/labels?target=tram&commentId=unsure')).status).toBe(204);
    expect(await values()).toEqual([]);
    for (const bad of [{ commentId: 'a', value: 2 }, { value: 1 }, { commentId: 'a', text: 'b', value: 1 }]) {
      expect((await put(bad)).status).toBe(400);
    }
  });

  it('keeps a worse version back, and still serves it when pinned', async () => {
    const worse = await train({ target: 'tram', params: { minDocuments: 60, characterNgrams: false } });
    expect(worse).toMatchObject({
      version: 2,
      promoted: false,
      reason: expect.stringMatching(/worse than version 1/),
    });
    expect((await predict({ text: 'zorpy', target: 'tram' })).model.version).toBe(1);
    expect(await predict({ text: 'zorpy', version: 2 })).toMatchObject({
      target: 'tram',
      model: { version: 2 },
    });
    expect((await predict({ text: 'zorpy', version: 2, target: 'bus' })).status).toBe(400);
  });

  it('trains on labelled texts, and spreads a large grid over the workers', async () => {
    const rows = comments.map(({ body, stance }, index) => `${body} ${'so '.repeat(100)}${index},${stance}`);
    await importCsv(service.db, ['text,label', ...rows]);
    const grid = { smoothing: [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100, 300] };
    const trained = await train({ target: 'general', algorithm: 'naive-bayes', tune: { grid, folds: 3 } });
    expect(trained.metrics.tuning).toHaveLength(10);
    expect(await service.db.prisma.job.count({ where: { type: 'sentiment-fold', state: 'completed' } })).toBe(
      3,
    );
    expect(await predict({ text: comments.find(({ stance }) => stance === 1).body })).toMatchObject({
      positive: { label: true },
      warnings: [],
      model: { version: 3 },
    });
  });
});
