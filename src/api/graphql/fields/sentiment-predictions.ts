import type { WordEffect } from '../../../ml/vectorize/vectorizer.js';
import type { SentimentPrediction, SidePrediction } from '../../../models/sentiment/predict.js';
import { type SanitizedText, sanitize } from '../../../text/sanitize.js';
import { answerSentiment } from '../../sentiment/answer.js';
import { sanitizeRequestSchema, sentimentRequestSchema } from '../../sentiment/requests.js';
import { builder } from '../builder.js';
import { parseArgs } from '../lists.js';
import { ModelRefType } from './models.js';

const WordType = builder.objectRef<WordEffect>('WordEffect').implement({
  description: 'What a word adds to the log-odds.',
  fields: (t) => ({ word: t.exposeString('word'), effect: t.exposeFloat('effect') }),
});

const SideType = builder.objectRef<SidePrediction>('SentimentSide').implement({
  fields: (t) => ({
    probability: t.exposeFloat('probability'),
    label: t.exposeBoolean('label', { description: 'Whether the probability reaches the threshold.' }),
    threshold: t.exposeFloat('threshold'),
    words: t.field({
      type: [WordType],
      description: 'The strongest first.',
      resolve: (side) => side.words ?? [],
    }),
  }),
});

const VaderType = builder.objectRef<SentimentPrediction['vader']>('VaderScore').implement({
  fields: (t) => ({ compound: t.exposeFloat('compound'), class: t.exposeString('class') }),
});

const PredictionType = builder.objectRef<SentimentPrediction>('SentimentPrediction').implement({
  fields: (t) => ({
    target: t.exposeString('target'),
    positive: t.expose('positive', { type: SideType }),
    negative: t.expose('negative', { type: SideType }),
    vader: t.expose('vader', { type: VaderType }),
    afinn: t.exposeInt('afinn'),
    warnings: t.exposeStringList('warnings'),
    model: t.expose('model', { type: ModelRefType }),
  }),
});

const SanitizedType = builder.objectRef<SanitizedText>('SanitizedText').implement({
  fields: (t) => ({
    parsed: t.exposeString('parsed'),
    unigrams: t.exposeString('unigrams'),
    bigrams: t.exposeString('bigrams'),
    trigrams: t.exposeString('trigrams'),
  }),
});

const ThresholdsInput = builder.inputType('SentimentThresholds', {
  fields: (t) => ({ positive: t.float(), negative: t.float() }),
});

builder.queryFields((t) => ({
  predictSentiment: t.field({
    type: PredictionType,
    args: {
      text: t.arg.string({ required: true }),
      target: t.arg.string({ description: 'Default: general.' }),
      version: t.arg.int({ description: 'Default: the live one.' }),
      thresholds: t.arg({ type: ThresholdsInput, description: "In place of the model's own." }),
    },
    resolve(_root, args, { services }): Promise<SentimentPrediction> {
      const thresholds = {
        positive: args.thresholds?.positive ?? undefined,
        negative: args.thresholds?.negative ?? undefined,
      };
      return answerSentiment(
        services,
        parseArgs(sentimentRequestSchema, { ...args, thresholds, explain: true }),
      );
    },
  }),
  sanitizeText: t.field({
    type: SanitizedType,
    description: 'The tokens and n-grams that the models see.',
    args: { text: t.arg.string({ required: true }) },
    resolve: (_root, args) => sanitize(parseArgs(sanitizeRequestSchema, args).text),
  }),
}));
