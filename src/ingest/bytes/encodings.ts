import chardet from 'chardet';
import iconv from 'iconv-lite';
import { ExplainedError } from '../../errors.js';

const WIDTH_SAMPLE_BYTES = 512;
/** A few stray bytes do not make a file something other than UTF-8. */
const MAX_INVALID_SHARE = 0.25;
/** With fewer bytes of another script than this, statistics are no better than a guess. */
const MIN_SCRIPT_BYTES = 200;
/** Bytes beyond ASCII, other than Windows's quotes, dashes, ellipsis and no-break space. */
const LETTER_BYTE = /[\x80-\x84\x86-\x90\x98-\x9f\xa1-\xff]/g;
/** Western text has its accents one at a time, and hardly uses the bytes that Japanese leads with. */
const SCRIPT_BYTES = new RegExp(`${LETTER_BYTE.source}{2,}|[\\x81-\\x83\\x88\\x8d\\x8f\\x90]`, 'g');

const MARKS: [hex: string, encoding: string][] = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** The encoding that a byte-order mark names, or that the places of the zero bytes give away. */
export function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];
  const sample = head.subarray(0, WIDTH_SAMPLE_BYTES);
  const zeros = [0, 0, 0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zeros[index % 4]++;
  });
  const pattern = zeros.map((count) => (count > sample.length / 12 ? '0' : 'x')).join('');
  return { x0x0: 'utf-16le', '0x0x': 'utf-16be', x000: 'utf-32le', '000x': 'utf-32be' }[pattern];
}

/** The encoding of unmarked bytes that go beyond ASCII. Throws if they leave it open. */
export function guessEncoding(evidence: Buffer): string {
  const bytes = evidence.toString('latin1');
  const beyondAscii = new TextDecoder().decode(evidence, { stream: true }).replace(/\p{ASCII}+/gu, '');
  // Reddit text has replacement characters of its own, which are valid UTF-8.
  const invalid = lengthOf(beyondAscii, /\uFFFD/g) - lengthOf(bytes, /\xef(?=\xbf\xbd)/g);
  if (beyondAscii && invalid <= beyondAscii.length * MAX_INVALID_SHARE) return 'utf-8';

  const scriptBytes = lengthOf(bytes, SCRIPT_BYTES);
  if (scriptBytes <= lengthOf(bytes, LETTER_BYTE) / 2) return 'windows-1252';
  const words = bytes.match(/[\x80-\xff][!-\xff]*/g) ?? [];
  const detected = chardet.detect(Buffer.from(words.join(' '), 'latin1'));
  if (
    scriptBytes >= MIN_SCRIPT_BYTES &&
    detected &&
    !detected.startsWith('UTF') &&
    iconv.encodingExists(detected)
  ) {
    return detected;
  }
  throw new ExplainedError(
    'The file is not UTF-8, and has too little text beyond ASCII to tell its encoding. ' +
      'Save it as UTF-8, or set the option `encoding`, such as to windows-1251, gbk or shift_jis.',
  );
}

function lengthOf(text: string, pattern: RegExp): number {
  return text.match(pattern)?.join('').length ?? 0;
}
