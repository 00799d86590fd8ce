import { getPost } from '../../../analytics/browse/get-rows.js';
import { listRows } from '../../../analytics/browse/list-rows.js';
import { readThread, type ThreadComment } from '../../../analytics/browse/thread.js';
import { readComments } from '../../../store/browse/read-comments.js';
import { readPosts } from '../../../store/browse/read-posts.js';
import {
  commentsRequestSchema,
  DEFAULT_THREAD_PAGE_SIZE,
  postsRequestSchema,
  threadRequestSchema,
} from '../../exploring/requests.js';
import { idSchema } from '../../schemas.js';
import { builder } from '../builder.js';
import { OrderType, pageType, pagingArgs, parseArgs } from '../lists.js';
import { loadChildren, loadPost, loadSubreddit } from '../loaders.js';
import {
  AuthorType,
  authorNamed,
  CommentPageType,
  CommentSortType,
  CommentType,
  commentListArgs,
  PostPageType,
  PostType,
  postListArgs,
  SubredditType,
} from '../stored-types.js';

PostType.implement({
  description: 'A stored post.',
  fields: (t) => ({
    id: t.exposeID('id'),
    title: t.exposeString('title', { nullable: true }),
    body: t.exposeString('body', { nullable: true }),
    url: t.exposeString('url', { nullable: true }),
    domain: t.exposeString('domain', { nullable: true }),
    score: t.exposeInt('score', { nullable: true }),
    scoreSettled: t.exposeBoolean('scoreSettled'),
    createdAt: t.expose('createdAt', { type: 'DateTime', nullable: true }),
    placeholder: t.exposeBoolean('placeholder', { description: 'Known only from its comments.' }),
    timeInferred: t.exposeBoolean('timeInferred', {
      description: "Whether createdAt is its first comment's time.",
    }),
    commentCount: t.exposeInt('commentCount', { description: 'The comments that are stored.' }),
    author: t.field({ type: AuthorType, nullable: true, resolve: ({ author }) => authorNamed(author) }),
    subreddit: t.field({
      type: SubredditType,
      nullable: true,
      resolve: ({ subreddit }, _args, context) => loadSubreddit(context, subreddit),
    }),
    comments: t.field({
      type: CommentPageType,
      args: commentListArgs,
      resolve: ({ id }, args, context) =>
        loadChildren(context, 'postComments', readComments, id, parseArgs(commentsRequestSchema, args)),
    }),
  }),
});

const ThreadEntryType = builder.objectRef<ThreadComment>('ThreadEntry');
ThreadEntryType.implement({
  fields: (t) => ({
    depth: t.exposeInt('depth'),
    replyCount: t.exposeInt('replyCount'),
    comment: t.field({ type: CommentType, resolve: (entry) => entry }),
  }),
});
const ThreadPageType = pageType('ThreadPage', ThreadEntryType);

builder.queryFields((t) => ({
  post: t.field({
    type: PostType,
    nullable: true,
    args: { id: t.arg.id({ required: true }) },
    resolve: (_root, { id }, context) => loadPost(context, idSchema.parse(id)),
  }),
  posts: t.field({
    type: PostPageType,
    description: 'Stored posts, the newest first unless sorted otherwise.',
    args: postListArgs,
    resolve: (_root, args, { services }) =>
      listRows(services.db, 'post', readPosts, parseArgs(postsRequestSchema, args)),
  }),
  thread: t.field({
    type: ThreadPageType,
    description: "A post's tree of comments to any depth, in reading order: each comment, then its replies.",
    args: {
      id: t.arg.id({ required: true }),
      root: t.arg.id({ description: 'A comment, to read only its branch.' }),
      sort: t.arg({ type: CommentSortType }),
      order: t.arg({ type: OrderType }),
      ...pagingArgs,
      limit: t.arg.int({ required: true, defaultValue: DEFAULT_THREAD_PAGE_SIZE }),
    },
    async resolve(_root, args, { services: { db } }) {
      const post = await getPost(db, idSchema.parse(args.id));
      return readThread(db, post.id, parseArgs(threadRequestSchema, args));
    },
  }),
}));
