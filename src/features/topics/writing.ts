import { vaderClass, vaderClassIndex } from '../../text/vader.js';
import type { Clues } from '../knowledge.js';
import { counted, wellOrPoorly } from '../phrases.js';
import type { Topic } from '../topic.js';

const WORDS_QUOTED = 3;
/** Short words are mostly grammar, and naming them tells a writer nothing. */
const MIN_QUOTED_LENGTH = 3;
const MAX_QUOTED_LENGTH = 30;
const SHOUTING_SHARE = 0.5;

export const WORDING: Topic = {
  name: 'wording',
  columns: {
    wording: ({ effects }) => effects.words + effects.localWords,
    generalWording: ({ effects }) => effects.words,
    placedWording: ({ effects }) => effects.placedWords,
    wordingRisk: ({ effects }) => effects.wordsRisk,
  },
  describe(clues, effect) {
    const words = tellingWords(clues, effect);
    return `Wording like this${words ? ` (${words})` : ''} has tended to do ${wellOrPoorly(effect)}`;
  },
};

function tellingWords({ knowledge, subject }: Clues, direction: number): string {
  return knowledge
    .wordEffects(subject.text)
    .filter(
      ({ word, effect }) =>
        effect * direction > 0 && word.length >= MIN_QUOTED_LENGTH && word.length <= MAX_QUOTED_LENGTH,
    )
    .slice(0, WORDS_QUOTED)
    .map(({ word }) => `“${word}”`)
    .join(', ');
}

/** `noun` is what the sentences call the text. */
export function styleTopics(noun: 'comment' | 'title'): Topic[] {
  return [
    {
      name: 'length',
      columns: {
        length: ({ subject }) => subject.style.length,
        words: ({ subject }) => subject.style.words,
        paragraphs: ({ subject }) => subject.style.paragraphs,
      },
      describe: ({ subject }) => `The ${noun} has ${counted(subject.style.words, 'word')}`,
    },
    {
      name: 'question',
      columns: { questionMarks: ({ subject }) => subject.style.questionMarks },
      describe: ({ subject }) => `The ${noun} asks ${subject.style.questionMarks > 0 ? 'a' : 'no'} question`,
    },
    {
      name: 'exclamation',
      columns: { exclamationMarks: ({ subject }) => subject.style.exclamationMarks },
      describe: ({ subject }) =>
        `The ${noun} has ${counted(subject.style.exclamationMarks, 'exclamation mark')}`,
    },
    {
      name: 'capitals',
      columns: { capitalShare: ({ subject }) => subject.style.capitalShare },
      describe({ subject: { style } }) {
        if (style.capitalShare === 0) return `The ${noun} has no capital letters`;
        if (style.capitalShare > SHOUTING_SHARE) return `The ${noun} is mostly in capitals`;
        return `Capitals make up ${Math.ceil(style.capitalShare * 100)}% of the ${noun}'s letters`;
      },
    },
    {
      name: 'sources',
      columns: {
        links: ({ subject }) => subject.style.links,
        opensWithQuote: ({ subject }) => Number(subject.style.opensWithQuote),
      },
      describe: ({ subject: { style } }) =>
        `The ${noun} ${style.opensWithQuote ? 'opens with a quote and ' : ''}has ${counted(style.links, 'link')}`,
    },
    {
      name: 'sentiment',
      columns: {
        vader: ({ subject }) => subject.style.vader,
        vaderClass: ({ subject }) => vaderClassIndex(subject.style.vader),
        afinn: ({ subject }) => subject.style.afinn,
      },
      describe: ({ subject }) => `The ${noun}'s tone is ${vaderClass(subject.style.vader)}`,
    },
  ];
}
