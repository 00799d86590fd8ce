import { jsonLines } from '../../src/demo/files.js';
import { importFile } from '../../src/ingest/import-file.js';
import { Random } from '../../src/ml/random.js';

export const FIRST_DAY = Date.UTC(2024, 2, 1) / 1000;

/** Each flair with the state that it should count for. */
export const FLAIR_STATES = new Map([
  ['Texas', 'TX'],
  [':flag-tx: texas', 'TX'],
  ['Virginia', 'VA'],
  ['West Virginia', 'WV'],
  ['America', null],
  ['OH', null],
  [null, null],
]);

// Made-up words, so that only a trained model can know the stance.
const STANCE_WORDS = new Map([
  [1, ['zorpy', 'glimmish', 'vantastic']],
  [0, ['parked', 'timetabled', 'painted']],
  [-1, ['blarghy', 'snorkish', 'drubbly']],
]);
const FILLERS = ['today', 'again', 'I think', 'and I love the view', 'in this awful rain', 'as ever'];

/** Comments about a tram. Each carries its true `stance`, and whether it should be left out and why. */
export function makeComments(count: number, seed = 1) {
  const random = new Random(seed);
  const pick = <Item>(items: Item[]) => items[random.integer(items.length)];
  return Array.from({ length: count }, (_, index) => {
    const stance = pick([1, 0, -1]);
    const post = random.integer(8);
    const [quote, sarcasm] = [random.next() < 0.1, random.next() < 0.1];
    const ending = sarcasm ? ' /s' : pick(['', ' http://x.io/s']);
    return {
      id: `s${seed}c${index}`,
      link_id: `t3_p${post}`,
      subreddit: post < 5 ? 'Trams' : 'buses',
      author: `rider${index % 7}`,
      author_flair_text: pick([...FLAIR_STATES.keys()]),
      body: `${quote ? '&gt; ' : ''}The tram is ${pick(STANCE_WORDS.get(stance))} ${pick(FILLERS)}${ending}`,
      score: random.integer(6) - 1,
      created_utc: FIRST_DAY + index * 900,
      retrieved_on: FIRST_DAY + 1e7,
      stance,
      quote,
      sarcasm,
    };
  });
}

export const POSTS = Array.from({ length: 8 }, (_, post) => ({
  id: `p${post}`,
  subreddit: post < 5 ? 'Trams' : 'buses',
  title: `=Story ${post}`,
  score: post % 3,
}));

export function importRecords(db, records) {
  return importFile(db, [jsonLines(records)]);
}

export function importCsv(db, lines: string[], options = {}) {
  return importFile(db, [Buffer.from(lines.join('\n'))], options);
}

export function importStances(db, comments) {
  return importCsv(db, ['id,labeltram', ...comments.map(({ id, stance }) => `${id},${stance}`)]);
}
