import { labelQueue, listTargets, type TargetSummary } from '../../../analytics/sentiment/targets.js';
import { correctLabel, deleteLabel, type StoredLabel } from '../../../store/labels/correct-label.js';
import type { QueuedComment } from '../../../store/labels/find-least-sure.js';
import {
  DEFAULT_LIST_SIZE,
  labelKeySchema,
  labelQueueRequestSchema,
  labelRequestSchema,
} from '../../sentiment/requests.js';
import { builder } from '../builder.js';
import { parseArgs } from '../lists.js';

const TargetType = builder.objectRef<TargetSummary>('SentimentTarget').implement({
  fields: (t) => ({
    target: t.exposeString('target'),
    labels: t.exposeInt('labels'),
    usable: t.exposeInt('usable', {
      description: 'Labels whose text is stored. The next four are of these.',
    }),
    positive: t.exposeInt('positive'),
    neutral: t.exposeInt('neutral'),
    negative: t.exposeInt('negative'),
    notApplicable: t.exposeInt('notApplicable'),
    liveVersion: t.exposeInt('liveVersion', { nullable: true }),
    reportedVersion: t.exposeInt('reportedVersion', {
      nullable: true,
      description:
        'The version that aggregates use. It trails the live one until that has scored everything.',
    }),
    scoredShare: t.exposeFloat('scoredShare', {
      nullable: true,
      description: 'How much of the store the live version has scored, from 0 to 1.',
    }),
  }),
});

const LabelType = builder.objectRef<StoredLabel>('Label').implement({
  fields: (t) => ({
    target: t.exposeString('target'),
    commentId: t.exposeID('commentId', { nullable: true }),
    text: t.exposeString('text', { nullable: true }),
    value: t.exposeInt('value'),
    updatedAt: t.expose('updatedAt', { type: 'DateTime' }),
  }),
});

const QueuedType = builder.objectRef<QueuedComment>('QueuedComment').implement({
  fields: (t) => ({
    commentId: t.exposeID('commentId'),
    body: t.exposeString('body'),
    subreddit: t.exposeString('subreddit', { nullable: true }),
    submissionId: t.exposeID('submissionId'),
    title: t.exposeString('title', { nullable: true }),
    positive: t.exposeFloat('positive', { nullable: true, description: 'The probability, once scored.' }),
    negative: t.exposeFloat('negative', { nullable: true, description: 'The probability, once scored.' }),
  }),
});

const keyArgs = builder.args((t) => ({
  target: t.string({ description: 'Default: general.' }),
  commentId: t.id(),
  text: t.string({ description: 'For a text that is not a stored comment.' }),
}));

builder.queryFields((t) => ({
  sentimentTargets: t.field({
    type: [TargetType],
    description: 'What sentiment can be about: "general", and each target that has labels or a model.',
    resolve: (_root, _args, { services }) => listTargets(services.db),
  }),
  labelQueue: t.field({
    type: [QueuedType],
    description: 'The unlabelled comments that the model is least sure of.',
    args: {
      target: keyArgs.target,
      subreddit: t.arg.string(),
      limit: t.arg.int({ required: true, defaultValue: DEFAULT_LIST_SIZE }),
    },
    resolve: (_root, args, { services }) => labelQueue(services.db, parseArgs(labelQueueRequestSchema, args)),
  }),
}));

builder.mutationType({});

builder.mutationFields((t) => ({
  setLabel: t.field({
    type: LabelType,
    description: 'Writes or corrects a label, which no import will replace.',
    args: {
      ...keyArgs,
      value: t.arg.int({ required: true, description: '1, 0, -1, or -99 for "not applicable".' }),
    },
    resolve(_root, args, { services }): Promise<StoredLabel> {
      const request = parseArgs(labelRequestSchema, args);
      return correctLabel(services.db, request, request.value);
    },
  }),
  deleteLabel: t.boolean({
    args: keyArgs,
    async resolve(_root, args, { services }): Promise<boolean> {
      await deleteLabel(services.db, parseArgs(labelKeySchema, args));
      return true;
    },
  }),
}));
