import type { Mood } from './records.js';

/** The two invented public projects that people take sides on. */
export type Target = 'monorail' | 'moonbase';

/** What one subreddit talks about. Subjects are singular noun phrases, so that any sentence can hold one. */
export interface Topic {
  subreddit: string;
  taste: Taste;
  /** Its share of the posts, relative to the others. */
  weight: number;
  target?: Target;
  subjects: string[];
  /** Neutral remarks that show some knowledge. */
  facts: string[];
  headlines: Record<Mood, string[]>;
}

export type Taste = keyof typeof TASTES;

/** Subreddits that the same people like, most popular first. Most appear only in the activity table. */
export const TASTES = {
  civic: list('transit, cityplanning, cycling, localnews, housing, trains, maps, libraries'),
  science: list('space, astronomy, physics, rockets, geology, robotics, weather, math'),
  sport: list('hockey, baseball, football, running, basketball, tennis, climbing, skiing'),
  home: list('cooking, gardening, baking, coffee, woodworking, houseplants, knitting, tea'),
  play: list('gaming, boardgames, puzzles, chess, retrogames, speedruns, tabletop, pixelart'),
};

export function subredditName(theme: string): string {
  return `demo_${theme}`;
}

export function list(items: string, separator = ', '): string[] {
  return items.split(separator);
}

const PROJECT_HEADLINES: Topic['headlines'] = {
  1: [
    '{Subject} comes in {percent} under budget',
    '{Subject} is {number} months ahead of schedule',
    '{Subject} passes its safety review with top marks',
    'Support for {subject} climbs {number} points in new poll',
    '{Subject} wins a national design award',
    '{Subject} will add {number},000 jobs, study finds',
  ],
  0: [
    'Public hearing on {subject} set for {weekday}',
    'What we know so far about {subject}',
    '{Subject}, explained in {number} charts',
    'Committee publishes its report on {subject}',
  ],
  '-1': [
    '{Subject} is delayed by another {number} months',
    'Cost of {subject} jumps {percent}, audit finds',
    'Inspectors find {number} serious faults in {subject}',
    'Contractor walks away from {subject}',
    'Leaked memo warns that {subject} could fail',
    'Funding for {subject} is cut by {percent}',
  ],
};

const HOBBY_HEADLINES: Topic['headlines'] = {
  1: [
    'After {number} weeks, {subject} has finally won me over',
    '{Subject} is the best surprise of the year',
    'An appreciation thread for {subject}',
    '{Number} things {subject} gets exactly right',
  ],
  0: [
    'What do you make of {subject}?',
    '{Weekday} discussion: {subject}',
    'I tracked {subject} for {number} weeks. Here are the numbers',
    'Quick question about {subject}',
  ],
  '-1': [
    '{Number} weeks in, {subject} is still a mess',
    'Am I the only one who is tired of {subject}?',
    'Rant: {subject} keeps getting worse',
    'We need to talk about what went wrong with {subject}',
  ],
};

export const TOPICS: Topic[] = [
  {
    subreddit: subredditName('transit'),
    taste: 'civic',
    weight: 30,
    target: 'monorail',
    subjects: list(
      'the coast-to-coast monorail, the monorail fare plan, the northern monorail line, the monorail night service, ' +
        'the new monorail fleet, the monorail river crossing, the airport monorail link, the central monorail station',
    ),
    facts: [
      'The plan calls for a train every {number} minutes at peak.',
      'About {percent} of the route follows the old freight corridor.',
      'Fares are meant to cover {percent} of running costs.',
      'The first {number} stations already have their permits.',
      'Most of the money goes on land, not track.',
    ],
    headlines: PROJECT_HEADLINES,
  },
  {
    subreddit: subredditName('space'),
    taste: 'science',
    weight: 22,
    target: 'moonbase',
    subjects: list(
      'the moonbase program, the moonbase greenhouse, the moonbase cargo lander, the moonbase solar farm, ' +
        'the moonbase telescope, the second moonbase habitat, the moonbase ice drill',
    ),
    facts: [
      'Each supply run carries about {number} tons.',
      'The crew rotates every {number} months.',
      'Roughly {percent} of the mass is shielding.',
      'The hard part is getting through two weeks of night.',
      'Dust gets into every seal and bearing up there.',
    ],
    headlines: PROJECT_HEADLINES,
  },
  {
    subreddit: subredditName('hockey'),
    taste: 'sport',
    weight: 18,
    subjects: list(
      'the power play, the fourth line, the penalty kill, the new arena, the deadline trade, our goaltending, the road jersey',
    ),
    facts: [
      'They have had the puck {percent} more since the break.',
      'That makes {number} one-goal games this month.',
      'The next {number} games are all on the road.',
      'Watch the weak-side winger on the breakout.',
    ],
    headlines: HOBBY_HEADLINES,
  },
  {
    subreddit: subredditName('cooking'),
    taste: 'home',
    weight: 12,
    subjects: list(
      'the no-knead loaf, cast iron, the overnight marinade, the one-pot ramen, induction cooking, the slow-roast method',
    ),
    facts: [
      'Let it rest for {number} minutes before you cut it.',
      'Weigh the salt, because spoons vary by {percent}.',
      'The pan has to be hot before the oil goes in.',
      'A splash of vinegar at the end changes the whole dish.',
    ],
    headlines: HOBBY_HEADLINES,
  },
  {
    subreddit: subredditName('gaming'),
    taste: 'play',
    weight: 12,
    subjects: list(
      'the winter patch, the crafting system, the final level, co-op mode, the new map, the soundtrack, ranked matchmaking',
    ),
    facts: [
      'The patch notes put the drop rate at {percent}.',
      'A full run takes about {number} hours.',
      'You can remap that in the second settings tab.',
      'It runs on the same engine as the last one.',
    ],
    headlines: HOBBY_HEADLINES,
  },
  {
    subreddit: subredditName('gardening'),
    taste: 'home',
    weight: 6,
    subjects: list(
      'no-dig gardening, drip irrigation, the clover lawn, the seed swap, hot composting, the raised bed',
    ),
    facts: [
      'Give it {number} weeks after the last frost.',
      'Mulch cut my watering by {percent}.',
      'Clay soil holds water for days after rain.',
      'Morning sun matters more than afternoon sun.',
    ],
    headlines: HOBBY_HEADLINES,
  },
];
