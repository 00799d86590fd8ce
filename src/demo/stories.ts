import type { Random } from '../ml/random.js';
import type { Author } from './authors.js';
import { chance, logNormal, pick, pickWeighted } from './draws.js';
import { LINK_DOMAINS } from './phrases.js';
import type { Mood } from './records.js';
import type { Topic } from './topics.js';
import { type Prompt, writeSelfText, writeTitle } from './writing.js';

export const HOUR_SECONDS = 3600;
export const DAY_SECONDS = 24 * HOUR_SECONDS;

/** A post, with the hidden causes of what happens under it. */
export interface Story extends Prompt {
  author: Author;
  title: string;
  selfText: string;
  /** Absent for a text post. */
  domain?: string;
  createdAt: number;
  /** How many people see it, on the log scale; 0 is typical. */
  reach: number;
  /** How its readers feel, in log odds of praise over complaint. */
  climate: number;
  score: number;
}

/** A subreddit and the people who write there. */
export interface Community {
  topic: Topic;
  members: Author[];
}

export interface Period {
  /** Midnight UTC, in epoch seconds. */
  start: number;
  days: number;
}

const HOURS = Array.from({ length: 24 }, (_, hour) => hour);
const BUSIEST_HOUR_UTC = 19;
/** Posts do best a few hours before the crowd arrives. */
const BEST_HOUR_UTC = 14;
const MOOD_CYCLE_DAYS = 23;

export function createStory(random: Random, { topic, members }: Community, period: Period): Story {
  const day = random.integer(period.days);
  const hour = pickWeighted(random, HOURS, (candidate) => 1.4 + closeness(candidate, BUSIEST_HOUR_UTC));
  const createdAt = period.start + day * DAY_SECONDS + hour * HOUR_SECONDS + random.integer(HOUR_SECONDS);
  const weekend = [0, 6].includes(new Date(createdAt * 1000).getUTCDay());

  const tide = publicMood(topic, day, period);
  const news = tide + random.normal();
  const mood: Mood = news > 0.45 ? 1 : news < -0.45 ? -1 : 0;
  const prompt = { topic, subject: pick(random, topic.subjects), mood };
  const title = writeTitle(random, prompt);
  const author = pickAuthor(random, members);
  const link = chance(random, topic.target ? 0.8 : 0.25)
    ? pickWeighted(random, LINK_DOMAINS, ({ weight }) => weight)
    : undefined;

  const timing = 0.7 * closeness(hour, BEST_HOUR_UTC) + (weekend ? 0.35 : 0);
  const reach = title.appeal + (link?.appeal ?? 0) + author.standing + timing - 0.6 + 0.7 * random.normal();
  return {
    ...prompt,
    author,
    title: title.text,
    selfText: link ? '' : writeSelfText(random, prompt),
    domain: link?.name,
    createdAt,
    reach,
    climate: 0.9 * mood + 0.5 * tide + 0.3 * random.normal(),
    score: Math.floor(logNormal(random, 1.5 * topic.weight * Math.exp(1.3 * reach), 0.4)),
  };
}

export function pickAuthor(random: Random, members: Author[]): Author {
  return pickWeighted(random, members, ({ activity }) => activity);
}

/** Moods come in waves, while opinion warms to the monorail and cools on the moonbase. */
function publicMood({ target }: Topic, day: number, { days }: Period): number {
  const drift = target ? { monorail: 1.4, moonbase: -1.2 }[target] : 0;
  return 0.5 * Math.sin((2 * Math.PI * day) / MOOD_CYCLE_DAYS) + drift * (day / days - 0.5);
}

/** 1 at the peak hour, and -1 twelve hours away. */
function closeness(hour: number, peak: number): number {
  return Math.cos((2 * Math.PI * (hour - peak)) / 24);
}
