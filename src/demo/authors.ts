import type { Random } from '../ml/random.js';
import { chance, logNormal, pick, pickWeighted } from './draws.js';
import type { ActivityRow } from './records.js';
import { list, subredditName, TASTES, type Target, type Taste } from './topics.js';

export interface Author {
  name: string;
  flair: string | null;
  tastes: Taste[];
  /** How often they write, relative to others. */
  activity: number;
  /** What their name adds to a score, on the log scale. */
  standing: number;
  /** How strongly their comments attract replies. */
  pull: number;
  /** Their bent toward praise or complaint, in log odds. */
  leanings: Leanings;
}

type Leanings = Record<Target | 'general', number>;

interface Home {
  flair: string;
  weight: number;
  leanings: Leanings;
}

/** Neighbouring states think alike, so that maps show regions. Each list runs from large to small. */
const REGIONS: { states: string; leanings: Leanings }[] = [
  {
    states: 'California, Washington, Oregon, Nevada, Hawaii, Alaska',
    leanings: { general: 0.5, monorail: 1.1, moonbase: 0.2 },
  },
  {
    states: 'Arizona, Colorado, Utah, New Mexico, Idaho, Montana, Wyoming',
    leanings: { general: 0.7, monorail: -0.5, moonbase: 0.9 },
  },
  {
    states: 'Missouri, Minnesota, Iowa, Kansas, Nebraska, South Dakota, North Dakota',
    leanings: { general: 0.1, monorail: -1.1, moonbase: -0.4 },
  },
  {
    states: 'Illinois, Ohio, Michigan, Indiana, Wisconsin, Kentucky, West Virginia',
    leanings: { general: -0.4, monorail: 0.3, moonbase: -0.8 },
  },
  {
    states: 'Texas, Tennessee, Alabama, Louisiana, Oklahoma, Arkansas, Mississippi',
    leanings: { general: -0.1, monorail: -0.8, moonbase: 1.1 },
  },
  {
    states: 'Florida, Georgia, North Carolina, Virginia, Maryland, South Carolina, District of Columbia',
    leanings: { general: 0.2, monorail: 0, moonbase: 0.6 },
  },
  {
    states:
      'New York, Pennsylvania, New Jersey, Massachusetts, Connecticut, New Hampshire, Maine, Rhode Island, Delaware, Vermont',
    leanings: { general: -0.7, monorail: 0.9, moonbase: -0.5 },
  },
];

const OTHER_FLAIRS = list('America, Foreign, Guam, I voted');
const NO_LEANINGS: Leanings = { general: 0, monorail: 0, moonbase: 0 };
const HANDLE_WORDS = list('otter, heron, maple, comet, pebble, lynx, fern, quartz, finch, cedar, moth, kelp');
const TASTE_NAMES = Object.keys(TASTES) as Taste[];

/** The first authors are the influencers, one for each taste: prolific, well liked and much answered. */
export function createAuthors(random: Random, count: number): Author[] {
  const homes = createHomes(random);
  return Array.from({ length: count }, (_, index) => {
    const influencer = index < TASTE_NAMES.length;
    // Every state gets one lively resident before any gets a second.
    const resident = !influencer && chance(random, 0.75);
    const firstHome: Home | undefined = homes[index - TASTE_NAMES.length];
    const home = firstHome ?? (resident ? pickWeighted(random, homes, weightOf) : undefined);
    const temper = 0.3 * random.normal();
    const { general, monorail, moonbase } = home?.leanings ?? NO_LEANINGS;
    return {
      name: `demo_${pick(random, HANDLE_WORDS)}_${String(index + 1).padStart(3, '0')}`,
      flair: home?.flair ?? (chance(random, 0.4) ? pick(random, OTHER_FLAIRS) : null),
      tastes: [
        TASTE_NAMES[index % TASTE_NAMES.length],
        ...(chance(random, 0.4) ? [pick(random, TASTE_NAMES)] : []),
      ],
      activity: influencer ? 10 : logNormal(random, 1, 0.75) + (firstHome ? 1 : 0),
      standing: influencer ? 0.9 : 0.4 * random.normal(),
      pull: influencer ? 8 : 1,
      leanings: { general: general + temper, monorail: monorail + temper, moonbase: moonbase + temper },
    };
  });
}

/** Each author frequents much of their own tastes, and now and then something else. */
export function createActivity(random: Random, authors: Author[]): ActivityRow[] {
  return authors.flatMap((author) =>
    TASTE_NAMES.flatMap((taste) => {
      const liked = author.tastes.includes(taste);
      return TASTES[taste]
        .filter((_, rank) => chance(random, (liked ? 0.9 : 0.05) / (1 + 0.2 * rank)))
        .map((theme) => ({
          author: author.name,
          subreddit: subredditName(theme),
          count: Math.ceil(logNormal(random, liked ? 8 : 1, 1)),
        }));
    }),
  );
}

function createHomes(random: Random): Home[] {
  return REGIONS.flatMap(({ states, leanings }) =>
    list(states).map((flair, rank) => ({
      flair,
      weight: 1 / (1 + rank) ** 1.2,
      leanings: {
        general: leanings.general + 0.25 * random.normal(),
        monorail: leanings.monorail + 0.25 * random.normal(),
        moonbase: leanings.moonbase + 0.25 * random.normal(),
      },
    })),
  );
}

function weightOf({ weight }: Home): number {
  return weight;
}
