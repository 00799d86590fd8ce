import type { Clues } from '../knowledge.js';
import type { Track } from '../ledger.js';
import { counted, duration } from '../phrases.js';
import type { Column, Topic } from '../topic.js';

/** A mean standing this near the overall one is called average. */
const AVERAGE_WITHIN = 0.01;

export function aboveOrBelowAverage({ standing }: Track): string {
  if (Math.abs(standing) < AVERAGE_WITHIN) return 'about average';
  return standing > 0 ? 'above average' : 'below average';
}

export function authorTopic(noun: 'comment' | 'post'): Topic {
  return {
    name: 'author',
    columns: {
      authorRows: ({ author }) => author.count,
      authorStanding: ({ author }) => author.standing,
      authorRecentStanding: ({ author }) => author.recentStanding,
      authorDownvoteRate: ({ author }) => author.downvoteRate,
      authorSilenceRate: ({ author }) => author.silenceRate,
      authorStandingHere: ({ member }) => member.standing,
      authorShareHere: ({ author, member }) => member.count / author.count,
      // A poster's luck changes too fast for an effect that is fitted over all time.
      ...(noun === 'comment' && {
        authorEffect: ifSigned(({ effects }) => effects.author),
        authorRisk: ifSigned(({ effects }) => effects.authorRisk),
      }),
    },
    describe({ subject, author }) {
      if (!subject.signed) return null;
      if (author.count === 0) return `The author has no scored ${noun}s on record before this one`;
      return `The author's ${counted(author.count, `earlier ${noun}`)} scored ${aboveOrBelowAverage(author)}`;
    },
  };
}

export const POSTER: Topic = {
  name: 'poster',
  columns: { isPoster: ifSigned(({ subject }) => isSame(subject.author, subject.situation.poster)) },
  describe({ subject: { signed, author, situation } }) {
    if (!signed || situation.poster === null) return null;
    return author === situation.poster
      ? 'The author started the thread'
      : 'The author did not start the thread';
  },
};

export const PARTICIPATION: Topic = {
  name: 'participation',
  columns: {
    ownComments: ifSigned(({ subject }) => subject.situation.commentsBy(subject.author)),
    sinceOwnComment: ifSigned(({ subject }) => subject.situation.sinceLatestBy(subject.author)),
    answersPerOwnComment: ifSigned(
      ({ subject: { situation, author } }) => situation.answersTo(author) / situation.commentsBy(author),
    ),
  },
  describe({ subject: { signed, author, situation } }) {
    if (!signed) return null;
    const count = situation.commentsBy(author);
    if (count === 0) return "This is the author's first comment in the thread";
    const since = duration(situation.sinceLatestBy(author));
    return `The author already has ${counted(count, 'comment')} in the thread, and last wrote ${since} ago`;
  },
};

export const EXCHANGE: Topic = {
  name: 'exchange',
  columns: {
    answersReply: ifSigned(({ subject }) => isSame(subject.author, subject.situation.parent?.parent?.author)),
    startedBranch: ifSigned(({ subject }) => isSame(subject.author, subject.situation.root?.author)),
  },
  describe({ subject: { signed, author, situation } }) {
    if (!signed || !situation.parent) return null;
    if (isSame(author, situation.parent.parent?.author))
      return 'The author is answering a reply to their own comment';
    if (isSame(author, situation.root?.author)) return 'The author started this branch of the thread';
    return "The author is joining other people's conversation";
  },
};

export const PARENT_AUTHOR: Topic = {
  name: 'parentAuthor',
  columns: {
    parentAuthorRows: ({ parentAuthor }) => parentAuthor.count,
    parentAuthorStanding: ({ parentAuthor }) => parentAuthor.standing,
    parentAuthorEffect: ({ effects }) => effects.parentAuthor,
    parentAuthorRisk: ({ effects }) => effects.parentAuthorRisk,
    parentAuthorComments: ({ subject: { situation } }) =>
      situation.parent ? situation.commentsBy(situation.parent.author) || 1 : Number.NaN,
    parentIsPoster: ({ subject: { situation } }) => isSame(situation.parent?.author, situation.poster),
  },
  describe({ subject: { situation }, parentAuthor }) {
    if (!situation.parent) return null;
    if (isSame(situation.parent.author, situation.poster))
      return 'It answers the person who started the thread';
    if (parentAuthor.count === 0) return 'It answers someone with no scored comments on record';
    return `It answers someone whose comments score ${aboveOrBelowAverage(parentAuthor)}`;
  },
};

function ifSigned(column: Column): Column {
  return (clues: Clues) => (clues.subject.signed ? column(clues) : Number.NaN);
}

/** Two deleted accounts are not the same person. */
function isSame(one: string | null | undefined, other: string | null | undefined): number {
  return Number(typeof one === 'string' && one === other);
}
