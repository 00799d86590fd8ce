import {
  findSimilarSubreddits,
  recommendSubreddits,
  type Suggestion,
  type Suggestions,
} from '../../../analytics/suggestions.js';
import {
  DEFAULT_SUGGESTIONS,
  recommendRequestSchema,
  similarRequestSchema,
} from '../../exploring/requests.js';
import { subredditSchema } from '../../schemas.js';
import { builder } from '../builder.js';
import { pageType, pagingArgs, parseArgs } from '../lists.js';
import { ModelRefType } from './models.js';

const SuggestionType = builder.objectRef<Suggestion>('Suggestion').implement({
  fields: (t) => ({
    subreddit: t.exposeString('subreddit'),
    score: t.exposeFloat('score'),
    authors: t.exposeInt('authors', {
      description: 'How many of the authors that the model learned from write there.',
    }),
    because: t.exposeString('because', {
      nullable: true,
      description: 'The favourite that adds most to the score.',
    }),
  }),
});

const SuggestionsType = pageType<Suggestion, Suggestions>('Suggestions', SuggestionType);
builder.objectFields(SuggestionsType, (t) => ({
  unknown: t.exposeStringList('unknown', { description: 'The favourites that the model does not know.' }),
  warnings: t.exposeStringList('warnings'),
  model: t.expose('model', { type: ModelRefType }),
}));

const suggestionArgs = builder.args((t) => ({
  exclude: t.stringList(),
  minAuthors: t.int(),
  maxAuthors: t.int(),
  version: t.int(),
  ...pagingArgs,
  limit: t.int({ required: true, defaultValue: DEFAULT_SUGGESTIONS }),
}));

builder.queryFields((t) => ({
  recommendSubreddits: t.field({
    type: SuggestionsType,
    description: 'Subreddits for someone with these favourites, or for this author.',
    args: { likes: t.arg.stringList(), author: t.arg.string(), ...suggestionArgs },
    resolve: (_root, args, { services: { db, models } }) =>
      recommendSubreddits(db, models, parseArgs(recommendRequestSchema, args)),
  }),
  similarSubreddits: t.field({
    type: SuggestionsType,
    args: { name: t.arg.string({ required: true }), ...suggestionArgs },
    resolve: (_root, args, { services: { db, models } }) =>
      findSimilarSubreddits(
        db,
        models,
        subredditSchema.parse(args.name),
        parseArgs(similarRequestSchema, args),
      ),
  }),
}));
