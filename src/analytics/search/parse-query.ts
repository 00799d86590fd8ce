import { InvalidInputError } from '../../errors.js';
import { searchWords } from '../../text/search-words.js';

/** Each word is another pass over the index, and each bracket another level of recursion in Postgres. */
export const MAX_QUERY_WORDS = 100;
export const MAX_QUERY_NESTING = 10;

const TOKEN = /(-*)(?:["“”]([^"“”]*)["“”]?|(\()|([^\s"“”()]+))|\)/g;
const OPERATORS = ['AND', 'OR', 'NOT'] as const;

export interface SearchQuery {
  tsquery: string;
  /** The stems of each word and phrase that is wanted, and not excluded. */
  phrases: string[][];
}

/** A word is a phrase of one stem. */
type Token = (typeof OPERATORS)[number] | '(' | ')' | string[];

/**
 * Words, "phrases", OR, AND, -exclusion, NOT and brackets, with OR binding loosest. As in any search
 * box, an open quote or bracket closes at the end, and a stray bracket or operator is passed over.
 */
export function parseQuery(text: string): SearchQuery {
  const tokens = tokenise(text);
  const phrases: string[][] = [];
  let next = 0;

  function readGroup(depth: number, excluded: boolean): string {
    if (depth > MAX_QUERY_NESTING)
      throw new InvalidInputError('q', `may nest at most ${MAX_QUERY_NESTING} brackets`);
    const alternatives: string[][] = [[]];
    let negated = false;
    while (next < tokens.length) {
      const token = tokens[next++];
      if (token === ')' && depth > 0) break;
      if (token === 'OR') alternatives.push([]);
      if (token === '(' || Array.isArray(token)) {
        const term = token === '(' ? readGroup(depth + 1, excluded !== negated) : token.join(' <-> ');
        if (term) alternatives.at(-1)?.push(`${negated ? '!' : ''}(${term})`);
        if (token !== '(' && excluded === negated) phrases.push(token);
      }
      negated = token === 'NOT';
    }
    return alternatives.flatMap((terms) => terms.join(' & ') || []).join(' | ');
  }

  const tsquery = readGroup(0, false);
  if (!tsquery) {
    throw new InvalidInputError(
      'q',
      'has no word, number or emoji to look for. Put OR, AND or NOT in quotes to find it',
    );
  }
  return { tsquery, phrases };
}

function tokenise(text: string): Token[] {
  const tokens: Token[] = [];
  let words = 0;
  for (const [whole, minus, quoted, bracket, bare] of text.matchAll(TOKEN)) {
    const stems = searchWords(quoted ?? bare ?? '').map(({ stem }) => stem);
    const token =
      whole === ')' ? ')' : bracket ? '(' : (OPERATORS.find((operator) => operator === whole) ?? stems);
    if (token.length === 0) continue;
    if (minus) tokens.push('NOT');
    tokens.push(token);
    words += stems.length;
  }
  if (words > MAX_QUERY_WORDS) throw new InvalidInputError('q', `may have at most ${MAX_QUERY_WORDS} words`);
  return tokens;
}
