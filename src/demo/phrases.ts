import type { Mood } from './records.js';
import { list } from './topics.js';

/** Words in braces are filled from `SLOTS` or with the subject; a capital letter carries over. */
export const SLOTS: Record<string, string[]> = {
  good: list('great, brilliant, excellent, impressive, wonderful, solid, fantastic, smart, promising'),
  bad: list('terrible, awful, disappointing, hopeless, ridiculous, painful, sloppy, embarrassing, broken'),
  very: list('really, honestly, pretty, just, truly, so, frankly'),
  number: list('3, 4, 5, 6, 7, 8, 9, 11, 12, 14, 18'),
  percent: list('8%, 12%, 15%, 20%, 25%, 30%, 40%'),
  weekday: list('Monday, Tuesday, Wednesday, Thursday, Friday, Saturday'),
};

/** Some opinions hold no lexicon word, or a misleading one, so that a trained model has something to add. */
export const OPINIONS: Record<Mood, string[]> = {
  1: [
    '{Subject} is {very} {good}.',
    'I love what they did with {subject}.',
    'I had my doubts, but {subject} turned out {good}.',
    '{Subject} is the best news I have heard all week.',
    'Credit where it is due: {subject} looks {good}.',
    'Glad to see {subject} getting some attention.',
    '{Subject} is worth every penny.',
    "I can't wait to see where {subject} goes next.",
    'Count me in for {subject}.',
    'No complaints about {subject} at all.',
    'We should have had {subject} years ago.',
    'The more I see of {subject}, the more I like it.',
  ],
  0: [
    'Does anyone know how {subject} is supposed to work?',
    'I have not made up my mind about {subject}.',
    'There was a longer thread on {subject} last {weekday}.',
    'Where can I read more about {subject}?',
    'It is too early to say much about {subject}.',
    'How does {subject} compare with what we had before?',
    'We will know more about {subject} in {number} weeks.',
    'I have heard good and bad about {subject}.',
  ],
  '-1': [
    '{Subject} is {very} {bad}.',
    'I hate what they did with {subject}.',
    'I wanted to like {subject}, but it is {bad}.',
    '{Subject} has been a disaster from day one.',
    'Every update on {subject} is worse than the last.',
    'I am so tired of the excuses for {subject}.',
    '{Subject} is a waste of time and money.',
    'Who signed off on {subject}? Start over.',
    '{Subject} is never going to work.',
    'So much for the promise of {subject}.',
    'I gave up on {subject} months ago.',
    'Nobody asked for {subject}, and it shows.',
  ],
};

export const AFTERTHOUGHTS: Record<Mood, string[]> = {
  1: list('Well done to all involved.|More of this, please!|It made my day.|What a time to be here!', '|'),
  0: list('We will see.|Just curious.|Your mileage may vary.|Correct me if that has changed.', '|'),
  '-1': list('What a shame.|We deserve better.|Same story every year.|It hurts to watch.', '|'),
};

export const REPLY_OPENERS = list(
  'Fair point.|Right, and there is more to it.|I see it differently.|Maybe.|That matches what I saw.|Hold on.',
  '|',
);

/** A manner of writing, and what readers make of it on the log scale of scores. */
export interface Manner {
  weight: number;
  appeal: number;
  lines: string[];
  /** The line is the whole comment. */
  alone?: boolean;
  /** The mood that the line forces on the comment. */
  mood?: Mood;
}

export const MANNERS: Manner[] = [
  { weight: 52, appeal: 0, lines: [''] },
  {
    weight: 12,
    appeal: 0.9,
    lines: [
      'I have followed this for {number} years, and the details matter more than the headline.',
      'For context, I went through the whole thing and took notes.',
      'Here is the short version for anyone who just got here.',
      'I ran the numbers myself last {weekday} to be sure.',
    ],
  },
  {
    weight: 6,
    appeal: 0.7,
    lines: [
      'Source: [the full write-up](https://docs.example.org/write-up).',
      'The raw figures are [here](https://data.example.org/figures/s/latest) if you want to check.',
    ],
  },
  {
    weight: 8,
    appeal: 1.1,
    lines: [
      'My cat has reviewed it and has no further questions.',
      'Somewhere a spreadsheet just gained a new tab.',
      'Plot twist: it was {number} raccoons in a trench coat all along.',
      'Put that on a mug and I will buy two.',
    ],
  },
  {
    weight: 9,
    appeal: -0.7,
    alone: true,
    mood: 0,
    lines: list('This.|Same|Came here to say this|Following|Bump|Source?|Huh|Any update?', '|'),
  },
  {
    weight: 6,
    appeal: -2.2,
    mood: -1,
    lines: [
      'Did you even read it? What a stupid take.',
      'You people are clueless.',
      'Go ahead and downvote me, you know I am right.',
      'WAKE UP, this sub is a joke.',
    ],
  },
];

/** Ways to dress up a headline, and what each does to the post's score. */
export const TITLE_STYLES = [
  { weight: 60, appeal: 0, frame: '{title}' },
  { weight: 10, appeal: 0.8, frame: '[Photos] {title}' },
  { weight: 10, appeal: 0.5, frame: 'Update: {title}' },
  { weight: 8, appeal: 0.3, frame: '{title} (with sources)' },
  { weight: 7, appeal: -0.6, frame: '{title} (repost)' },
  { weight: 5, appeal: -1.2, frame: 'PLEASE READ!!! {title}' },
];

export const LINK_DOMAINS = [
  { weight: 4, appeal: 0.4, name: 'news.example.com' },
  { weight: 3, appeal: 0.8, name: 'images.example.net' },
  { weight: 2, appeal: 0, name: 'journal.example.org' },
  { weight: 2, appeal: -0.7, name: 'blog.example.net' },
];
