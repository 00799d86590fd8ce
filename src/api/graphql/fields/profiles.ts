import type { RowsProfile } from '../../../analytics/profiles/build-profiles.js';
import type { Correlation, Correlations } from '../../../analytics/profiles/correlations.js';
import type { ScoreDistribution } from '../../../analytics/profiles/distribution.js';
import { type DataProfile, getDataProfile } from '../../../analytics/profiles/read-profiles.js';
import {
  readScoreByTime,
  type ScoreByTime,
  type TimeBucket,
} from '../../../analytics/profiles/score-by-time.js';
import type { RowKind } from '../../../store/browse/row-filter.js';
import type { MissingValues, RowCounts } from '../../../store/profiles/count-rows.js';
import { builder, type GraphqlContext } from '../builder.js';
import { load } from '../loaders.js';
import { SubredditType } from '../stored-types.js';

const BucketType = builder.objectRef<TimeBucket>('TimeBucket').implement({
  fields: (t) => ({
    value: t.exposeInt('value'),
    count: t.exposeInt('count'),
    meanScore: t.exposeFloat('meanScore', { nullable: true }),
    typicalScore: t.exposeFloat('typicalScore', {
      nullable: true,
      description: 'The mean on a logarithmic scale.',
    }),
  }),
});

const ScoreByType = builder.objectRef<ScoreByTime>('ScoreByTime').implement({
  description: 'In UTC. A bucket without rows is left out.',
  fields: (t) => ({
    hour: t.expose('hour', { type: [BucketType] }),
    weekday: t.expose('weekday', { type: [BucketType], description: '0 is Monday.' }),
    hourOfWeek: t.expose('hourOfWeek', { type: [BucketType], description: '24 × weekday + hour.' }),
    day: t.expose('day', { type: [BucketType], description: 'Of the month.' }),
    month: t.expose('month', { type: [BucketType] }),
    year: t.expose('year', { type: [BucketType] }),
  }),
});

const PercentileType = builder.objectRef<ScoreDistribution['percentiles'][number]>('Percentile').implement({
  fields: (t) => ({ percentile: t.exposeInt('percentile'), score: t.exposeInt('score') }),
});

const BinType = builder.objectRef<ScoreDistribution['histogram'][number]>('ScoreBin').implement({
  description: 'Both ends are inclusive.',
  fields: (t) => ({ from: t.exposeInt('from'), to: t.exposeInt('to'), count: t.exposeInt('count') }),
});

const DistributionType = builder.objectRef<ScoreDistribution>('ScoreDistribution').implement({
  description: 'Of the scores that have settled.',
  fields: (t) => ({
    count: t.exposeInt('count'),
    mean: t.exposeFloat('mean'),
    standardDeviation: t.exposeFloat('standardDeviation'),
    min: t.exposeInt('min'),
    max: t.exposeInt('max'),
    percentiles: t.expose('percentiles', { type: [PercentileType] }),
    histogram: t.expose('histogram', { type: [BinType] }),
  }),
});

const CorrelationType = builder.objectRef<Correlation>('Correlation').implement({
  fields: (t) => ({
    feature: t.exposeString('feature'),
    rows: t.exposeInt('rows'),
    pearson: t.exposeFloat('pearson'),
    spearman: t.exposeFloat('spearman'),
  }),
});

const CorrelationsType = builder.objectRef<Correlations>('Correlations').implement({
  fields: (t) => ({
    sampled: t.exposeInt('sampled', { description: 'The rows that were measured, of those available.' }),
    available: t.exposeInt('available'),
    features: t.expose('features', { type: [CorrelationType] }),
  }),
});

const MissingType = builder.objectRef<MissingValues>('MissingValues').implement({
  fields: (t) => ({
    field: t.exposeString('field'),
    count: t.exposeInt('count'),
    share: t.exposeFloat('share'),
  }),
});

const RowsProfileType = builder.objectRef<RowsProfile>('RowsProfile').implement({
  fields: (t) => ({
    missing: t.expose('missing', { type: [MissingType] }),
    scores: t.expose('scores', { type: DistributionType, nullable: true }),
    scoreBy: t.expose('scoreBy', { type: ScoreByType }),
    correlations: t.expose('correlations', { type: CorrelationsType }),
  }),
});

const CountsType = builder.objectRef<RowCounts>('RowCounts').implement({
  fields: (t) => ({
    comments: t.exposeInt('comments'),
    posts: t.exposeInt('posts'),
    placeholderPosts: t.exposeInt('placeholderPosts'),
    subreddits: t.exposeInt('subreddits'),
    authors: t.exposeInt('authors'),
    flairs: t.exposeInt('flairs'),
    activity: t.exposeInt('activity'),
  }),
});

const DataProfileType = builder.objectRef<DataProfile>('DataProfile').implement({
  fields: (t) => ({
    computedAt: t.expose('computedAt', { type: 'DateTime' }),
    stale: t.exposeBoolean('stale', { description: 'Whether the corpus has changed since.' }),
    counts: t.expose('counts', { type: CountsType }),
    comments: t.expose('comments', { type: RowsProfileType }),
    posts: t.expose('posts', { type: RowsProfileType }),
  }),
});

builder.queryField('profile', (t) =>
  t.field({ type: DataProfileType, resolve: (_root, _args, { services }) => getDataProfile(services.db) }),
);

builder.objectFields(SubredditType, (t) => ({
  commentScoreBy: t.field({
    type: ScoreByType,
    resolve: ({ id }, _args, context) => loadScoreBy(context, 'comment', id),
  }),
  postScoreBy: t.field({
    type: ScoreByType,
    resolve: ({ id }, _args, context) => loadScoreBy(context, 'post', id),
  }),
}));

function loadScoreBy(context: GraphqlContext, kind: RowKind, subredditId: number): Promise<ScoreByTime> {
  return load(context, `${kind} score by time`, subredditId, (ids) =>
    readScoreByTime(context.services.db.pool, kind, [...ids]),
  );
}
