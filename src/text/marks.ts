import { stripLinks } from './links.js';

// After a letter or digit it is a unit ("km/s"); before one, or before a slash, it is a path.
const SARCASM_MARK = /(?<![\p{L}\p{N}/])\/s(?![\p{L}\p{N}_/])/iu;
// ">!" opens a spoiler. Text sent straight from a dump still has its ">" escaped.
const OPENING_QUOTE = /^\s*(?:>|&gt;)(?!!)/;

/** Whether the text carries Reddit's sarcasm mark `/s`, outside any URL. */
export function hasSarcasmMark(text: string): boolean {
  return text.includes('/') && SARCASM_MARK.test(text) && SARCASM_MARK.test(stripLinks(text));
}

/** Whether the text opens with a Markdown quotation, whose sentiment is someone else's. */
export function opensWithQuote(text: string): boolean {
  return OPENING_QUOTE.test(text);
}
