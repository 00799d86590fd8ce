import { vaderClass } from '../../text/vader.js';
import { OPENING_MINUTES, type Opening } from '../opening.js';
import { counted, duration } from '../phrases.js';
import type { Column, Topic } from '../topic.js';
import { aboveOrBelowAverage } from './people.js';

export const POST_BODY: Topic = {
  name: 'body',
  columns: {
    bodyEffect: ({ effects }) => effects.companion,
    bodyLength: ({ subject }) => subject.bodyStyle.length,
    bodyParagraphs: ({ subject }) => subject.bodyStyle.paragraphs,
    bodyQuestionMarks: ({ subject }) => subject.bodyStyle.questionMarks,
    bodyExclamationMarks: ({ subject }) => subject.bodyStyle.exclamationMarks,
    bodyLinks: ({ subject }) => subject.bodyStyle.links,
    bodyVader: ({ subject }) => subject.bodyStyle.vader,
  },
  describe: ({ subject: { bodyStyle } }) =>
    bodyStyle.words === 0
      ? 'The post has no text below its title'
      : `The post has a ${vaderClass(bodyStyle.vader)} text of ${counted(bodyStyle.words, 'word')}`,
};

export const DOMAIN: Topic = {
  name: 'domain',
  columns: {
    isLink: ({ subject }) => Number(subject.domain !== null),
    domainRows: ({ domain }) => domain.count,
    domainStanding: ({ domain }) => domain.standing,
    domainDownvoteRate: ({ domain }) => domain.downvoteRate,
  },
  describe({ subject, domain }) {
    if (subject.domain === null) return 'The post is not a link';
    if (domain.count === 0) return `No earlier link to ${subject.domain} is on record`;
    return `Links to ${subject.domain} have scored ${aboveOrBelowAverage(domain)}`;
  },
};

/** What the comments of a post's first `minutes` say. */
export function openingTopics(minutes: (typeof OPENING_MINUTES)[number]): Topic[] {
  const at = OPENING_MINUTES.indexOf(minutes);
  const of =
    (measure: (opening: Opening) => number): Column =>
    ({ subject }) =>
      measure(subject.openings[at]);
  const topic = (
    name: string,
    columns: Topic['columns'],
    describe: (opening: Opening) => string | null,
  ): Topic => ({
    name,
    columns,
    describe: ({ subject }) => describe(subject.openings[at]),
  });
  return [
    topic(
      'earlyComments',
      {
        earlyComments: of((opening) => opening.comments),
        earlyTopLevelComments: of((opening) => opening.topLevelComments),
        earlyAuthors: of((opening) => opening.authors),
      },
      ({ comments, authors }) =>
        `Its first ${minutes} minutes brought ${counted(comments, 'comment')}${comments > 0 ? ` from ${counted(authors, 'author')}` : ''}`,
    ),
    topic(
      'earlyPace',
      {
        laterComments: of((opening) => opening.laterComments),
        secondsToFirstComment: of((opening) => opening.secondsToFirst),
        secondsSinceLatestComment: of((opening) => opening.secondsSinceLatest),
      },
      ({ comments, secondsToFirst, laterComments }) =>
        comments === 0
          ? null
          : `The first comment came after ${duration(secondsToFirst)}, and ${laterComments || 'none'} came in the second half of the ${minutes} minutes`,
    ),
    topic(
      'earlyDiscussion',
      {
        earlyDepth: of((opening) => opening.maxDepth),
        postersComments: of((opening) => opening.postersComments),
      },
      ({ comments, maxDepth, postersComments }) =>
        comments === 0
          ? null
          : `Replies go ${counted(maxDepth, 'level')} deep, and the poster wrote ${counted(postersComments, 'comment')}`,
    ),
    topic(
      'earlyMood',
      { earlyVader: of((opening) => opening.vader), earlyLength: of((opening) => opening.length) },
      ({ vader, length }) =>
        Number.isNaN(vader)
          ? null
          : `The first comments are ${vaderClass(vader)} in tone and about ${counted(Math.round(length), 'character')} long`,
    ),
  ];
}
