import { tokenize } from './tokens.js';

/** Each field is a space-separated list. */
export interface SanitizedText {
  parsed: string;
  unigrams: string;
  bigrams: string;
  trigrams: string;
}

export function sanitize(text: string): SanitizedText {
  const tokens = tokenize(text);
  const parsed: string[] = [];
  const ngrams: string[][] = [[], [], []];
  let phraseLength = 0;
  for (let index = 0; index < tokens.count; index++) {
    parsed.push(tokens.token(index));
    phraseLength = tokens.isMark[index] ? 0 : phraseLength + 1;
    for (let size = 1; size <= Math.min(phraseLength, ngrams.length); size++) {
      ngrams[size - 1].push(parsed.slice(-size).join('_'));
    }
  }
  const [unigrams, bigrams, trigrams] = ngrams.map((list) => list.join(' '));
  return { parsed: parsed.join(' '), unigrams, bigrams, trigrams };
}
