import { vaderClass } from '../../text/vader.js';
import { counted, duration, wellOrPoorly } from '../phrases.js';
import type { Situation } from '../situation.js';
import { type Characters, countCharacters } from '../style.js';
import type { ThreadNode } from '../thread.js';
import { HOUR, MINUTE } from '../time.js';
import type { Column, Topic } from '../topic.js';

/** Read in place of a parent that was removed later. A missing value would tell the trees of that future. */
const ORDINARY_TEXT = countCharacters('That is more or less what I was going to say about it as well.');

function ofThread(measure: (situation: Situation) => number): Column {
  return ({ subject }) => measure(subject.situation);
}

function ofParent(measure: (parent: ThreadNode, situation: Situation) => number): Column {
  return ({ subject: { situation } }) =>
    situation.parent ? measure(situation.parent, situation) : Number.NaN;
}

function ofParentText(measure: (text: Characters) => number): Column {
  return ofParent((parent) => measure(parent.characters ?? ORDINARY_TEXT));
}

export const THREAD_TOPICS: Topic[] = [
  {
    name: 'threadAge',
    columns: { threadAge: ofThread((thread) => thread.threadAge) },
    describe: ({ subject: { situation } }) =>
      situation.threadAge > 0
        ? `The thread is ${duration(situation.threadAge)} old`
        : 'The thread has only just begun',
  },
  {
    name: 'threadSize',
    columns: {
      commentsSoFar: ofThread((thread) => thread.commentsSoFar),
      topLevelComments: ofThread((thread) => thread.topLevelComments()),
      topLevelShare: ofThread((thread) => thread.topLevelComments() / thread.commentsSoFar),
      authorsPerComment: ofThread((thread) => thread.distinctAuthors() / thread.commentsSoFar),
    },
    describe: ({ subject }) => `The thread has ${counted(subject.situation.commentsSoFar, 'comment')} so far`,
  },
  {
    name: 'threadPace',
    columns: {
      commentsLastMinute: ofThread((thread) => thread.commentsWithin(MINUTE)),
      commentsLast5Minutes: ofThread((thread) => thread.commentsWithin(5 * MINUTE)),
      commentsLastHour: ofThread((thread) => thread.commentsWithin(HOUR)),
      commentsPerSecond: ofThread((thread) => thread.commentsSoFar / (MINUTE + thread.threadAge)),
      burst: ofThread((thread) => thread.commentsWithin(MINUTE) / (1 + thread.commentsWithin(5 * MINUTE))),
      surge: ofThread(
        (thread) => thread.commentsWithin(5 * MINUTE) / (1 + thread.commentsWithin(30 * MINUTE)),
      ),
      lastHourShare: ofThread((thread) => thread.commentsWithin(HOUR) / (1 + thread.commentsSoFar)),
      sinceLastComment: ofThread((thread) => thread.sinceLatest(1)),
      sinceFifthLastComment: ofThread((thread) => thread.sinceLatest(5)),
    },
    describe({ subject: { situation } }) {
      if (situation.commentsSoFar === 0) return 'Nobody else has commented yet';
      const lastHour = situation.commentsWithin(HOUR);
      if (lastHour === 0) return `The thread has been quiet for ${duration(situation.sinceLatest(1))}`;
      const lately = situation.commentsWithin(5 * MINUTE) || 'none';
      return `The thread had ${counted(lastHour, 'comment')} in the last hour, and ${lately} in the last 5 minutes`;
    },
  },
  {
    name: 'threadMood',
    columns: {
      recentVader: ofThread((thread) => thread.recentMood().vader),
      recentCapitalShare: ofThread((thread) => thread.recentMood().capitalShare),
      recentLength: ofThread((thread) => thread.recentMood().length),
      threadVader: ofThread((thread) => thread.overallMood().vader),
      threadCapitalShare: ofThread((thread) => thread.overallMood().capitalShare),
      threadLength: ofThread((thread) => thread.overallMood().length),
    },
    describe({ subject }) {
      const { vader, length } = subject.situation.recentMood();
      if (Number.isNaN(vader)) return null;
      return `The latest comments are ${vaderClass(vader)} in tone and about ${counted(Math.round(length), 'character')} long`;
    },
  },
  {
    name: 'threadTitle',
    columns: {
      titleEffect: ({ effects }) => effects.companion,
      titleLength: ofThread(({ title }) => title?.length ?? Number.NaN),
      titleAsks: ofThread(({ title }) => (title === null ? Number.NaN : Number(title.includes('?')))),
    },
    describe: ({ subject }, effect) =>
      subject.situation.title === null
        ? null
        : `Comments under titles like this one tend to do ${wellOrPoorly(effect)}`,
  },
  {
    name: 'subredditActivity',
    columns: {
      subredditLastHour: ofThread((thread) => thread.subredditComments()),
      subredditLast10Minutes: ofThread((thread) => thread.subredditComments(10)),
      shareOfSubreddit: ofThread((thread) => thread.commentsWithin(HOUR) / (1 + thread.subredditComments())),
    },
    describe({ subject: { situation } }) {
      const all = situation.subredditComments();
      const here = Math.min(all, situation.commentsWithin(HOUR)) || 'none';
      return `The subreddit had ${counted(all, 'comment')} in the last hour${all > 0 ? `, ${here} in this thread` : ''}`;
    },
  },
  {
    name: 'depth',
    columns: { depth: ofThread((thread) => thread.depth) },
    describe: ({ subject: { situation } }) =>
      situation.isReply
        ? `It is a reply, ${counted(situation.depth, 'level')} deep`
        : 'It is a top-level comment',
  },
  {
    name: 'siblings',
    columns: { siblings: ofThread((thread) => thread.siblings()) },
    describe({ subject: { situation } }) {
      if (!situation.isReply)
        return `The post has ${counted(situation.siblings(), 'top-level comment')} so far`;
      return (
        situation.parent &&
        `The comment it answers has ${counted(situation.siblings(), 'reply', 'replies')} so far`
      );
    },
  },
  {
    name: 'branch',
    columns: {
      branchSize: ofThread((thread) => thread.branchSize()),
      branchShare: ofThread((thread) => thread.branchSize() / thread.commentsSoFar),
      branchAge: ofThread((thread) => thread.ageOf(thread.root)),
      branchPosition: ofThread((thread) => thread.root?.position ?? Number.NaN),
      branchDirectReplies: ofThread((thread) => thread.repliesTo(thread.root)),
    },
    describe({ subject: { situation } }) {
      if (!situation.root) return null;
      const replies = counted(situation.branchSize(), 'reply', 'replies');
      return `Its branch began ${duration(situation.ageOf(situation.root))} ago and has ${replies} so far`;
    },
  },
  {
    name: 'parentAge',
    columns: {
      parentAge: ofParent((parent, thread) => thread.ageOf(parent)),
      parentAgeShare: ofParent((parent, thread) => thread.ageOf(parent) / thread.threadAge),
      commentsSinceParent: ofParent((parent, thread) => thread.commentsSoFar - parent.position),
    },
    describe: ({ subject: { situation } }) =>
      situation.parent && `The comment it answers is ${duration(situation.ageOf(situation.parent))} old`,
  },
  {
    name: 'parentPosition',
    columns: {
      parentPosition: ofParent((parent) => parent.position),
      parentLateness: ofParent((parent, thread) => thread.threadAge - thread.ageOf(parent)),
      parentDelay: ofParent((parent) => parent.createdAt - (parent.parent?.createdAt ?? Number.NaN)),
      parentSiblings: ofParent((parent, thread) => thread.siblingsBefore(parent)),
      parentPace: ofParent((parent, thread) => thread.paceAt(parent)),
    },
    describe: ({ subject: { situation } }) =>
      situation.parent && `It answers comment number ${situation.parent.position + 1} of the thread`,
  },
  {
    name: 'parentText',
    columns: {
      parentLength: ofParentText((text) => text.length),
      parentVader: ofParent((parent) => parent.vader),
      parentQuestionMarks: ofParentText((text) => text.questionMarks),
      parentCapitalShare: ofParentText((text) => text.capitalShare),
    },
    describe({ subject }) {
      const { parent } = subject.situation;
      if (!parent?.characters) return null;
      const kind = parent.characters.questionMarks > 0 ? 'question' : 'comment';
      return `It answers a ${vaderClass(parent.vader)} ${kind} of ${counted(parent.characters.words, 'word')}`;
    },
  },
];
