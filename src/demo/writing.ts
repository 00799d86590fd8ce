import type { Random } from '../ml/random.js';
import { chance, pick, pickWeighted } from './draws.js';
import { AFTERTHOUGHTS, MANNERS, OPINIONS, REPLY_OPENERS, SLOTS, TITLE_STYLES } from './phrases.js';
import type { Mood } from './records.js';
import type { Topic } from './topics.js';

export interface Writing {
  text: string;
  /** How much readers like the wording, on the log scale of scores. */
  appeal: number;
}

export interface CommentWriting extends Writing {
  mood: Mood;
  /** The sentence that gives an opinion of the subject, if there is one. Replies may quote it. */
  opinion?: string;
}

export interface Prompt {
  topic: Topic;
  subject: string;
  mood: Mood;
}

const SARCASM_RATE = 0.05;
const QUOTE_RATE = 0.07;

export function writeTitle(random: Random, { topic, subject, mood }: Prompt): Writing {
  const style = pickWeighted(random, TITLE_STYLES, ({ weight }) => weight);
  const headline = fill(random, pick(random, topic.headlines[mood]), subject);
  return { text: style.frame.replace('{title}', headline), appeal: style.appeal + 0.4 * Math.abs(mood) };
}

export function writeSelfText(random: Random, { topic, subject, mood }: Prompt): string {
  return fill(random, `${pick(random, OPINIONS[mood])} ${pick(random, topic.facts)}`, subject);
}

export function writeComment(random: Random, prompt: Prompt, parent?: CommentWriting): CommentWriting {
  const manner = pickWeighted(random, MANNERS, ({ weight }) => weight);
  const mood = manner.mood ?? prompt.mood;
  const flourish = fill(random, pick(random, manner.lines), prompt.subject);
  if (manner.alone) return { text: flourish, appeal: manner.appeal, mood };

  const sarcastic = mood === -1 && chance(random, SARCASM_RATE);
  const opinion = fill(random, pick(random, OPINIONS[sarcastic ? 1 : mood]), prompt.subject);
  const informed = chance(random, 0.4);
  const sentences = [
    parent && chance(random, 0.35) && pick(random, REPLY_OPENERS),
    opinion,
    informed && fill(random, pick(random, prompt.topic.facts), prompt.subject),
    flourish || (chance(random, 0.3) && pick(random, AFTERTHOUGHTS[mood])),
    sarcastic && '/s',
  ];
  const quote = parent?.opinion && chance(random, QUOTE_RATE) ? `> ${parent.opinion}\n\n` : '';
  return {
    text: quote + sentences.filter(Boolean).join(' '),
    appeal: manner.appeal + (informed ? 0.35 : 0) + 0.15 * mood,
    mood,
    opinion,
  };
}

function fill(random: Random, template: string, subject: string): string {
  return template.replace(/\{(\w+)\}/g, (_, slot: string) => {
    const name = slot.toLowerCase();
    const words = name === 'subject' ? subject : pick(random, SLOTS[name]);
    return slot === name ? words : words[0].toUpperCase() + words.slice(1);
  });
}
