import { MAX_CATEGORIES } from '../../ml/trees/dataset.js';
import { utcHour, utcWeekday, WEEKDAYS } from '../time.js';
import type { Topic } from '../topic.js';

export const SUBREDDIT: Topic = {
  name: 'subreddit',
  columns: {
    // The largest are a category each. The rest are known by their effect and engagement.
    subreddit: ({ communityNumber }) => (communityNumber < MAX_CATEGORIES ? communityNumber : Number.NaN),
    subredditEffect: ({ community, effects }) => (community ? effects.subreddit : Number.NaN),
    subredditPosts: ({ community }) => community?.posts ?? Number.NaN,
    subredditCommentsPerPost: ({ community }) => community?.commentsPerPost ?? Number.NaN,
    subredditAuthors: ({ community }) => community?.authors ?? Number.NaN,
  },
  describe: ({ community }, effect) =>
    community
      ? `Scores in r/${community.key} run ${effect > 0 ? 'higher' : 'lower'} for something like this`
      : null,
};

export const TIME_OF_WEEK: Topic = {
  name: 'timeOfWeek',
  columns: {
    hour: ({ subject }) => utcHour(subject.createdAt),
    weekday: ({ subject }) => utcWeekday(subject.createdAt),
  },
  describe({ subject: { createdAt } }) {
    const hour = String(utcHour(createdAt)).padStart(2, '0');
    return `It is written on a ${WEEKDAYS[utcWeekday(createdAt)]}, in the hour from ${hour}:00 UTC`;
  },
};

/** Only the classic set has these: a date says nothing about any other date. */
export const CALENDAR: Topic = {
  name: 'date',
  columns: {
    day: ({ subject }) => new Date(subject.createdAt * 1000).getUTCDate(),
    month: ({ subject }) => new Date(subject.createdAt * 1000).getUTCMonth() + 1,
    year: ({ subject }) => new Date(subject.createdAt * 1000).getUTCFullYear(),
  },
  describe: ({ subject }) =>
    `It is written on ${new Date(subject.createdAt * 1000).toISOString().slice(0, 10)}`,
};
