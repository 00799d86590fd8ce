import { afinnScore } from '../text/afinn.js';
import { opensWithQuote } from '../text/marks.js';
import { vaderCompound } from '../text/vader.js';

export interface Characters {
  length: number;
  words: number;
  paragraphs: number;
  questionMarks: number;
  exclamationMarks: number;
  /** Capitals as a share of the Latin letters. */
  capitalShare: number;
  links: number;
}

/** The measures of a text that need no model. */
export interface Style extends Characters {
  opensWithQuote: boolean;
  vader: number;
  afinn: number;
}

const [NEWLINE, SPACE, EXCLAMATION, COLON, QUESTION, UPPER_A, UPPER_Z, LOWER_A, LOWER_Z] =
  Buffer.from('\n !:?AZaz');

/** A stored comment passes its stored `vader`, which saves working it out again. */
export function measureStyle(text: string, vader: number = vaderCompound(text)): Style {
  const { length, words, paragraphs, questionMarks, exclamationMarks, capitalShare, links } =
    countCharacters(text);
  return {
    length,
    words,
    paragraphs,
    questionMarks,
    exclamationMarks,
    capitalShare,
    links,
    opensWithQuote: opensWithQuote(text),
    vader,
    afinn: afinnScore(text),
  };
}

export function countCharacters(text: string): Characters {
  let words = 0;
  let paragraphs = 0;
  let questionMarks = 0;
  let exclamationMarks = 0;
  let capitals = 0;
  let smallLetters = 0;
  let links = 0;
  let inWord = false;
  let inParagraph = false;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= SPACE) {
      inWord = false;
      if (code === NEWLINE) inParagraph = false;
      continue;
    }
    if (!inWord) words++;
    if (!inParagraph) paragraphs++;
    inWord = true;
    inParagraph = true;
    if (code >= LOWER_A && code <= LOWER_Z) smallLetters++;
    else if (code >= UPPER_A && code <= UPPER_Z) capitals++;
    else if (code === QUESTION) questionMarks++;
    else if (code === EXCLAMATION) exclamationMarks++;
    else if (code === COLON && text.startsWith('//', at + 1)) links++;
  }
  const capitalShare = capitals === 0 ? 0 : capitals / (capitals + smallLetters);
  return { length: text.length, words, paragraphs, questionMarks, exclamationMarks, capitalShare, links };
}
