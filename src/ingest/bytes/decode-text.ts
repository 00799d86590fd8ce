import { isAscii } from 'node:buffer';
import chardet from 'chardet';
import iconv from 'iconv-lite';
import { peek } from '../peek.js';
import type { Bytes } from './programs.js';

const EVIDENCE_BYTES = 2 ** 18;
const WIDTH_SAMPLE_BYTES = 512;
const REPLACEMENT = '\uFFFD';
const USUAL_CODE_PAGE = 'windows-1252';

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

/** Bytes as text. With no `encoding`, the first bytes beyond ASCII decide, however late they come. */
export async function* decodeText(
  bytes: Bytes,
  encoding: string | undefined,
  warn: (warning: string) => void,
): AsyncGenerator<string> {
  const iterator = bytes[Symbol.asyncIterator]();
  let rest: Bytes = { [Symbol.asyncIterator]: () => iterator };
  while (!encoding) {
    const next = await iterator.next();
    if (next.done) return;
    const chunk = asBuffer(next.value);
    const asciiLength = isAscii(chunk) ? chunk.length : chunk.findIndex((byte) => byte > 0x7f);
    yield chunk.toString('latin1', 0, asciiLength);
    if (asciiLength === chunk.length) continue;
    const { head, all } = await peek(prepend(chunk.subarray(asciiLength), rest), EVIDENCE_BYTES);
    encoding = guessEncoding(Buffer.concat(head).subarray(0, EVIDENCE_BYTES));
    if (encoding !== 'utf-8') {
      warn(
        `The file is not UTF-8 and does not name its encoding. It was read as ${encoding}; ` +
          'if accents look wrong, import it again with the option `encoding`.',
      );
    }
    rest = all;
  }
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  for await (const chunk of rest) {
    const text = decoder.write(asBuffer(chunk));
    // Reddit text has replacement characters of its own, which arrive as valid bytes.
    if (text.includes(REPLACEMENT, 1) && !asBuffer(chunk).includes(iconv.encode(REPLACEMENT, encoding))) {
      warn(`Some bytes are not valid ${encoding}, and were read as U+FFFD.`);
    }
    yield text;
  }
  yield decoder.end() ?? '';
}

function guessEncoding(evidence: Buffer): string {
  const asUtf8 = new TextDecoder().decode(evidence, { stream: true });
  const beyondAscii = asUtf8.replace(/\p{ASCII}+/gu, '');
  const invalid = beyondAscii.split(REPLACEMENT).length - 1 - countOf(evidence, /\xef\xbf\xbd/g);
  if (beyondAscii.length > 0 && invalid <= beyondAscii.length / 2) return 'utf-8';
  // Statistics need whole words in another script. On English with a few accents they mislead.
  const isOtherScript = countOf(evidence, /[\x80-\xff]{4}/g) * 8 > countOf(evidence, /[\x80-\xff]/g);
  const words = evidence.toString('latin1').match(/[\x80-\xff][!-\xff]*/g) ?? [];
  const detected = isOtherScript ? chardet.detect(Buffer.from(words.join(' '), 'latin1')) : null;
  return detected && !/^(?:UTF|ISO-8859-1$)/.test(detected) && iconv.encodingExists(detected)
    ? detected
    : USUAL_CODE_PAGE;
}

function countOf(bytes: Buffer, pattern: RegExp): number {
  return bytes.toString('latin1').match(pattern)?.length ?? 0;
}

async function* prepend(first: Uint8Array, rest: Bytes): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
