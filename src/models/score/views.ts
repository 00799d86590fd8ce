import { OPENING_MINUTES } from '../../features/opening.js';
import { isInThread, type Subject, withoutContext } from '../../features/subject.js';
import type { Topic } from '../../features/topic.js';
import { CALENDAR, SUBREDDIT, TIME_OF_WEEK } from '../../features/topics/occasion.js';
import { authorTopic, EXCHANGE, PARENT_AUTHOR, PARTICIPATION, POSTER } from '../../features/topics/people.js';
import { DOMAIN, openingTopics, POST_BODY } from '../../features/topics/post.js';
import { THREAD_TOPICS } from '../../features/topics/thread.js';
import { styleTopics, WORDING } from '../../features/topics/writing.js';

/** The shares of the training rows from which a fact is hidden, so that the trees learn to do without it. */
export interface Hidden {
  author?: number;
  subreddit?: number;
  parent?: number;
}

/** A level of context. A model has trees for each of its views, and a subject gets the first that fits. */
export interface View {
  /** Stored in models. */
  name: string;
  topics: Topic[];
  /** Default: all of the topics' columns. */
  columns?: string[];
  fits(subject: Subject): boolean;
  hidden: Hidden;
  /** What its callers give of a stored row, for testing it. Default: everything. */
  asGiven?(subject: Subject): Subject;
}

const always = (): boolean => true;
const COMMENT_TOPICS = [WORDING, ...styleTopics('comment'), SUBREDDIT, TIME_OF_WEEK, authorTopic('comment')];
const IN_THREAD_TOPICS = [
  ...COMMENT_TOPICS,
  ...THREAD_TOPICS,
  POSTER,
  PARTICIPATION,
  EXCHANGE,
  PARENT_AUTHOR,
];
const ANONYMOUS_POST_TOPICS = [WORDING, ...styleTopics('title'), POST_BODY, DOMAIN, SUBREDDIT, TIME_OF_WEEK];
const POST_TOPICS = [...ANONYMOUS_POST_TOPICS, authorTopic('post')];

export const COMMENT_VIEWS: View[] = [
  {
    name: 'thread',
    topics: IN_THREAD_TOPICS,
    fits: isInThread,
    hidden: { author: 0.08, subreddit: 0.01, parent: 0.02 },
  },
  {
    name: 'draft',
    topics: COMMENT_TOPICS,
    fits: always,
    hidden: { author: 0.6, subreddit: 0.04 },
    asGiven: withoutContext,
  },
];

export const POST_VIEWS: View[] = [
  { name: 'signed', topics: POST_TOPICS, fits: ({ signed }) => signed, hidden: { subreddit: 0.02 } },
  {
    name: 'draft',
    topics: ANONYMOUS_POST_TOPICS,
    fits: always,
    hidden: { subreddit: 0.04 },
    asGiven: withoutContext,
  },
];

export const OUTLOOK_VIEWS: View[] = [
  ...OPENING_MINUTES.map(
    (minutes, at): View => ({
      name: `first-${minutes}-minutes`,
      topics: [...POST_TOPICS, ...openingTopics(minutes)],
      fits: ({ openings }) => openings.length > at,
      hidden: { subreddit: 0.02 },
    }),
  ).reverse(),
  { name: 'just-posted', topics: POST_TOPICS, fits: always, hidden: { subreddit: 0.02 } },
];

/** The textbook features for a score: nothing of the words, the author or the thread. */
export function classicViews(noun: 'comment' | 'title'): View[] {
  const engagement = ['subredditPosts', 'subredditCommentsPerPost', 'subredditAuthors'];
  return [
    {
      name: 'classic',
      topics: [SUBREDDIT, ...styleTopics(noun), TIME_OF_WEEK, CALENDAR],
      columns: ['subreddit', 'vaderClass', 'hour', 'weekday', 'day', 'month', 'year', ...engagement],
      fits: always,
      hidden: {},
    },
  ];
}

export const CLASSIC_VOTE_VIEWS: View[] = [
  {
    name: 'classic-thread',
    topics: IN_THREAD_TOPICS,
    columns: ['subreddit', 'length', 'afinn', 'threadAge'],
    fits: isInThread,
    hidden: {},
  },
  {
    name: 'classic-draft',
    topics: COMMENT_TOPICS,
    columns: ['subreddit', 'length', 'afinn'],
    fits: always,
    hidden: {},
    asGiven: withoutContext,
  },
];
