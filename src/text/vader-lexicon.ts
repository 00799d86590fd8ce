import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { foldCase, WordTable } from './word-table.js';

/** A word that VADER's lexicon or one of its rules names (Hutto and Gilbert, 2014). */
export interface VaderWord {
  word: string;
  /** From -4 to 4; 0 for a word that only the rules name. */
  valence: number;
  /** Whether the lexicon lists it. */
  rated: boolean;
  /** How much it strengthens (above 0) or weakens the words after it. */
  boost: number;
  negates: boolean;
}

export const BOOST = 0.293;

const INTENSIFIERS = `absolutely amazingly awfully completely considerably decidedly deeply effing enormously
  entirely especially exceptionally extremely fabulously flippin flipping frickin fricking friggin frigging
  fucking fully greatly hella highly hugely incredibly intensely majorly more most particularly purely quite
  really remarkably so substantially thoroughly totally tremendously uber unbelievably unusually utterly very`;
const SOFTENERS = `almost barely hardly kind-of kinda kindof less little marginally occasionally partly
  scarcely slightly somewhat sort-of sorta sortof`;
// Words that contain "n't" negate too, and are found by their spelling.
const NEGATIONS = `aint arent cannot cant couldnt darent despite didnt doesnt dont hadnt hasnt havent isnt
  mightnt mustnt neednt neither never none nope nor not nothing nowhere oughtnt rarely seldom shant shouldnt
  uh-uh uhuh wasnt werent without wont wouldnt`;
const RULE_WORDS = 'at but kind least of this';

export const SOFTENING_PAIRS: readonly (readonly string[])[] = [
  ['just', 'enough'],
  ['kind', 'of'],
  ['sort', 'of'],
];

export const IDIOMS: readonly { words: readonly string[]; valence: number }[] = [
  { words: ['bad', 'ass'], valence: 1.5 },
  { words: ['cut', 'the', 'mustard'], valence: 2 },
  { words: ['hand', 'to', 'mouth'], valence: -2 },
  { words: ['kiss', 'of', 'death'], valence: -1.5 },
  { words: ['the', 'bomb'], valence: 3 },
  { words: ['the', 'shit'], valence: 3 },
  { words: ['yeah', 'right'], valence: -2 },
];

export function loadVaderWords(): WordTable<VaderWord> {
  const entries = new Map<string, VaderWord>();
  const entryOf = (word: string): VaderWord => {
    const entry = entries.get(word) ?? { word, valence: 0, rated: false, boost: 0, negates: false };
    entries.set(word, entry);
    return entry;
  };
  const path = createRequire(import.meta.url).resolve('vader-sentiment/vader_lexicon.txt');
  for (const line of readFileSync(path, 'utf8').trim().split('\n')) {
    const [word, valence] = line.split('\t', 2);
    // VADER looks words up in lower case, so it never finds the few entries that have capitals.
    if (word === word.toLowerCase()) Object.assign(entryOf(word), { valence: Number(valence), rated: true });
  }
  for (const word of INTENSIFIERS.split(/\s+/)) entryOf(word).boost = BOOST;
  for (const word of SOFTENERS.split(/\s+/)) entryOf(word).boost = -BOOST;
  for (const word of NEGATIONS.split(/\s+/)) entryOf(word).negates = true;
  for (const words of [RULE_WORDS.split(' '), ...SOFTENING_PAIRS, ...IDIOMS.map((idiom) => idiom.words)]) {
    for (const word of words) entryOf(word);
  }
  return new WordTable([...entries.values()], foldCase);
}
