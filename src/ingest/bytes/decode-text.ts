import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import { peek } from '../peek.js';
import { guessEncoding } from './encodings.js';
import type { Bytes } from './programs.js';

const EVIDENCE_BYTES = 2 ** 18;
const REPLACEMENT = '\uFFFD';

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

async function* prepend(first: Uint8Array, rest: Bytes): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
