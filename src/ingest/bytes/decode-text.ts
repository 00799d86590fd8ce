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
  yield* decodeAs(encoding, rest, () =>
    warn(`Some bytes are not valid ${encoding}, and were read as U+FFFD.`),
  );
}

async function* decodeAs(encoding: string, bytes: Bytes, onInvalid: () => void): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  // Reddit text has replacement characters of its own, which arrive as valid bytes, maybe across chunks.
  const written = iconv.encode(REPLACEMENT, encoding);
  const canBeWritten = iconv.decode(written, encoding) === REPLACEMENT;
  let tail: Buffer = Buffer.alloc(0);
  for await (const chunk of bytes) {
    const text = decoder.write(asBuffer(chunk));
    const replaced = text.split(REPLACEMENT).length - 1;
    if (replaced > 0 && (!canBeWritten || replaced > countIn(Buffer.concat([tail, chunk]), written)))
      onInvalid();
    tail = Buffer.concat([tail, chunk.subarray(-written.length)]);
    tail = tail.subarray(Math.max(0, tail.length - written.length + 1));
    yield text;
  }
  const last = decoder.end() ?? '';
  if (last.includes(REPLACEMENT)) onInvalid();
  yield last;
}

function countIn(bytes: Buffer, sought: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(sought); at >= 0; at = bytes.indexOf(sought, at + 1)) count++;
  return count;
}

async function* prepend(first: Uint8Array, rest: Bytes): AsyncGenerator<Uint8Array> {
  yield first;
  yield* rest;
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
