import { Random } from '../ml/random.js';
import { createActivity, createAuthors } from './authors.js';
import { chance, pick, pickWeighted } from './draws.js';
import {
  type CommentRecord,
  type Corpus,
  type LabelRow,
  type Mood,
  NOT_APPLICABLE,
  type SubmissionRecord,
} from './records.js';
import { type Community, createStory, DAY_SECONDS, type Story } from './stories.js';
import { growThread, type Remark } from './threads.js';
import { type Target, TOPICS } from './topics.js';

export interface CorpusOptions {
  /** Exactly this many comments. Default 20,000. */
  comments?: number;
  /** Exactly this many posts. Default one for every 14 comments. */
  submissions?: number;
  /** At most this many labelled comments; deleted ones get no label. Default 3,000. */
  labels?: number;
  /** Default 1. Ids depend on it, so corpora of different seeds can share a database. */
  seed?: number;
}

const FIRST_DAY = Date.UTC(2025, 0, 6) / 1000;
const COMMENTS_PER_SUBMISSION = 14;
const COMMENTS_PER_AUTHOR = 12;
const SETTLING_SECONDS = 3 * DAY_SECONDS;
const DELETION_RATE = 0.015;
const EDIT_RATE = 0.03;
const LABEL_NOISE_RATE = 0.08;
const MOODS: Mood[] = [1, 0, -1];

/** A synthetic corpus in which scores, moods and tastes have causes that the models can find. */
export function generateCorpus(options: CorpusOptions = {}): Corpus {
  const { comments = 20_000, labels = 3000, seed = 1 } = options;
  const { submissions = Math.ceil(comments / COMMENTS_PER_SUBMISSION) } = options;
  const random = new Random(seed);
  const authors = createAuthors(random, Math.max(60, Math.round(comments / COMMENTS_PER_AUTHOR)));
  // A small corpus keeps to fewer subreddits and days, so that each still has enough rows to learn from.
  const communities: Community[] = TOPICS.slice(0, comments < 2000 ? 3 : undefined).map((topic) => ({
    topic,
    members: authors.filter(({ tastes }) => tastes.includes(topic.taste) || chance(random, 0.25)),
  }));
  const period = { start: FIRST_DAY, days: comments < 2000 ? 14 : 56 };

  const threads = Array.from({ length: submissions }, () => {
    const community = pickWeighted(random, communities, ({ topic }) => topic.weight);
    return { story: createStory(random, community, period), members: community.members };
  }).sort((a, b) => a.story.createdAt - b.story.createdAt);
  const sizes = apportion(
    comments,
    threads.map(({ story }) => Math.exp(0.8 * story.reach)),
  );

  const corpus: Corpus = {
    comments: [],
    submissions: [],
    labels: [],
    activity: createActivity(random, authors),
  };
  for (const [index, { story, members }] of threads.entries()) {
    const submission = submissionRecord(story, makeId('p', seed, index), sizes[index]);
    corpus.submissions.push(submission);
    const ids = new Map<Remark | undefined, string>([[undefined, `t3_${submission.id}`]]);
    for (const remark of growThread(random, story, members, sizes[index])) {
      const id = makeId('c', seed, corpus.comments.length);
      ids.set(remark, `t1_${id}`);
      const comment = commentRecord(random, remark, submission, id, ids.get(remark.parent) as string);
      corpus.comments.push(comment);
      if (comment.body !== '[deleted]') corpus.labels.push(labelRow(random, id, remark, story));
    }
  }
  corpus.comments.sort((a, b) => a.created_utc - b.created_utc);
  corpus.labels = random.shuffle(corpus.labels).slice(0, labels);
  return corpus;
}

/** Whole numbers in proportion to the weights that add up to exactly `total`. */
function apportion(total: number, weights: number[]): number[] {
  const sum = weights.reduce((a, b) => a + b, 0);
  let running = 0;
  let given = 0;
  return weights.map((weight) => {
    running += weight;
    const share = Math.round((total * running) / sum) - given;
    given += share;
    return share;
  });
}

function makeId(prefix: string, seed: number, index: number): string {
  return `${prefix}${(seed >>> 0).toString(36)}${index.toString(36).padStart(5, '0')}`;
}

function submissionRecord(story: Story, id: string, commentCount: number): SubmissionRecord {
  const { subreddit } = story.topic;
  return {
    id,
    subreddit,
    subreddit_id: `t5_demo${TOPICS.indexOf(story.topic)}`,
    author: story.author.name,
    title: story.title,
    selftext: story.selfText,
    is_self: !story.domain,
    url: `https://${story.domain ?? 'forum.example.com'}/${id}`,
    domain: story.domain ?? `self.${subreddit}`,
    score: story.score,
    num_comments: commentCount,
    created_utc: story.createdAt,
    retrieved_on: story.createdAt + SETTLING_SECONDS,
  };
}

function commentRecord(
  random: Random,
  remark: Remark,
  submission: SubmissionRecord,
  id: string,
  parentId: string,
): CommentRecord {
  const deleted = chance(random, DELETION_RATE);
  return {
    id,
    link_id: `t3_${submission.id}`,
    parent_id: parentId,
    subreddit: submission.subreddit,
    subreddit_id: submission.subreddit_id,
    author: deleted ? '[deleted]' : remark.author.name,
    author_flair_text: deleted ? null : remark.author.flair,
    // Dumps escape the quote mark as HTML.
    body: deleted ? '[deleted]' : remark.writing.text.replaceAll('>', '&gt;'),
    score: remark.score,
    created_utc: remark.createdAt,
    retrieved_on: remark.createdAt + SETTLING_SECONDS,
    edited: chance(random, EDIT_RATE) && remark.createdAt + 200 + random.integer(3000),
  };
}

function labelRow(random: Random, id: string, { writing }: Remark, { topic }: Story): LabelRow {
  const mood = chance(random, LABEL_NOISE_RATE) ? pick(random, MOODS) : writing.mood;
  const toward = (target: Target): LabelRow['labelmonorail'] =>
    topic.target === target && writing.opinion ? mood : NOT_APPLICABLE;
  return { id, labelgeneral: mood, labelmonorail: toward('monorail'), labelmoonbase: toward('moonbase') };
}
