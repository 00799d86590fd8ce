import { expect, it } from 'vitest';
import { hasSarcasmMark, opensWithQuote } from '../../src/text/marks.js';

it('finds the sarcasm mark', () => {
  const marked = ['/s', 'Great plan /s', 'Great./S', 'sure (/s) ok', 'fine ^/s', 'http://x.io /s.'];
  expect(marked.filter(hasSarcasmMark)).toEqual(marked);
});

it('does not take a URL, a path or a unit for the sarcasm mark', () => {
  const plain = ['http://x.io/s', 'https://x.io/?q=/s', '[a](/s)', 'r/soccer', '/sub', '/s/abc', '3 km/s'];
  expect(plain.filter(hasSarcasmMark)).toEqual([]);
});

it('finds only an opening quotation', () => {
  const texts = ['> said', '\n >said', '&gt; said', 'a > b', '>!spoiler!<', 'yes\n> said'];
  expect(texts.filter(opensWithQuote)).toEqual(texts.slice(0, 3));
});
