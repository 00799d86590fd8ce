import type { Random } from '../ml/random.js';
import type { Author } from './authors.js';
import { chance, logNormal, pick, pickWeighted, sigmoid } from './draws.js';
import type { Mood } from './records.js';
import { DAY_SECONDS, pickAuthor, type Story } from './stories.js';
import { type CommentWriting, writeComment } from './writing.js';

export interface Remark {
  author: Author;
  parent?: Remark;
  depth: number;
  writing: CommentWriting;
  createdAt: number;
  /** How well it was received, on the log scale of scores. */
  reception: number;
  score: number;
}

const MEDIAN_DELAY_SECONDS = 75 * 60;
const LONGEST_DELAY_SECONDS = 2 * DAY_SECONDS;
const NEUTRAL_RATE = 0.27;

/** The comments under a story, oldest first. */
export function growThread(random: Random, story: Story, members: Author[], size: number): Remark[] {
  const delays = Array.from({ length: size }, () =>
    Math.min(LONGEST_DELAY_SECONDS, Math.ceil(logNormal(random, MEDIAN_DELAY_SECONDS, 1.3))),
  ).sort((a, b) => a - b);

  const remarks: Remark[] = [];
  for (const [position, delay] of delays.entries()) {
    const parent = chance(random, 0.65 * (position / (position + 2)))
      ? pickParent(random, remarks)
      : undefined;
    const answered = parent?.parent?.author ?? story.author;
    const author = parent && chance(random, 0.2) ? answered : pickAuthor(random, members);
    const subject = chance(random, 0.8) ? story.subject : pick(random, story.topic.subjects);
    const prompt = { topic: story.topic, subject, mood: drawMood(random, story, author) };
    const writing = writeComment(random, prompt, parent?.writing);
    const depth = parent ? parent.depth + 1 : 0;

    const visibility = 0.45 * story.reach - 0.55 * Math.log1p(delay / 900) - 0.3 * depth;
    const agreement = 0.2 * writing.mood * Math.sign(story.climate);
    const merit = writing.appeal + author.standing + agreement + 0.65 * random.normal();
    const reception = 1.7 + visibility + merit + 0.15 * (parent?.reception ?? 0);
    const score = chance(random, sigmoid(-3.9 - 2.2 * merit))
      ? -Math.floor(logNormal(random, 3 * Math.exp(0.5 * visibility), 0.9))
      : Math.max(1, Math.round(Math.exp(reception)));
    // Adding the position keeps times distinct, so a reply is always later than its parent.
    const createdAt = story.createdAt + delay + position;
    remarks.push({ author, parent, depth, writing, createdAt, reception, score: score || 0 });
  }
  return remarks;
}

/** People answer what is prominent, recent, or written by someone well known. */
function pickParent(random: Random, remarks: Remark[]): Remark {
  return pickWeighted(
    random,
    remarks,
    ({ author, reception }, position) =>
      author.pull * Math.exp(0.4 * reception) * (1 + 6 / (remarks.length - position)),
  );
}

function drawMood(random: Random, story: Story, author: Author): Mood {
  if (chance(random, NEUTRAL_RATE)) return 0;
  const leaning = author.leanings[story.topic.target ?? 'general'] + 0.5 * author.leanings.general;
  return chance(random, sigmoid(0.3 + story.climate + leaning)) ? 1 : -1;
}
