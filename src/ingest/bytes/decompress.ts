import { createGunzip } from 'node:zlib';
import { messageOf } from '../../errors.js';
import { DamagedFileError } from '../faults.js';
import { type Bytes, type Command, type Decoder, runDecoder, SEVEN_ZIP } from './programs.js';

/** Deflate expands at most a thousandfold, so this bounds what one step can put in memory. */
const GZIP_STEP_BYTES = 2 ** 16;

function sevenZip(type: string): Command {
  return [SEVEN_ZIP, 'e', '-si', '-so', `-t${type}`];
}

/** By the first bytes, in hex. Each format lists its faster decoder first. */
const DECODERS: [magic: RegExp, decoder: Decoder][] = [
  [
    // A frame, or the skippable frame that `pzstd` begins with.
    /^(?:28b52ffd|5.2a4d18)/,
    { format: 'zstd', commands: [['zstd', '-dcq', '--long=31'], sevenZip('zstd')], install: 'zstd' },
  ],
  [
    /^425a683[1-9](?:3141|1772)/,
    { format: 'bzip2', commands: [sevenZip('bzip2'), ['bzip2', '-dc']], install: 'bzip2' },
  ],
  [/^fd377a585a00/, { format: 'xz', commands: [sevenZip('xz'), ['xz', '-dc']], install: 'xz' }],
];

/** The bytes with one layer of compression taken off, or undefined if `head` shows none. */
export function decompress(head: Buffer, bytes: Bytes, signal: AbortSignal): Bytes | undefined {
  const magic = head.toString('hex', 0, 8);
  if (magic.startsWith('1f8b')) return gunzip(bytes);
  const decoder = DECODERS.find(([pattern]) => pattern.test(magic))?.[1];
  return decoder && runDecoder(decoder, bytes, signal);
}

/** Driven by hand, because a piped stream that fails drops the good output that it still holds. */
async function* gunzip(bytes: Bytes): AsyncGenerator<Uint8Array> {
  const inflater = createGunzip({ chunkSize: GZIP_STEP_BYTES });
  const output: Buffer[] = [];
  let failure: unknown;
  let wake = (): void => {};
  inflater.on('data', (chunk) => output.push(chunk));
  inflater.on('error', (error) => {
    failure = error;
  });
  inflater.on('close', () => wake());
  async function* step(act: (done: () => void) => void): AsyncGenerator<Uint8Array> {
    await new Promise<void>((resolve) => {
      wake = resolve;
      if (inflater.closed) resolve();
      else act(resolve);
    });
    yield* output.splice(0);
    if (failure) throw new DamagedFileError(`The gzip data is cut off or corrupt (${messageOf(failure)})`);
  }
  let written = 0;
  for await (const chunk of bytes) {
    for (let start = 0; start < chunk.length; start += GZIP_STEP_BYTES) {
      const piece = chunk.subarray(start, start + GZIP_STEP_BYTES);
      const isPastEnd = inflater.bytesWritten < written;
      if (!isPastEnd) yield* step((done) => inflater.write(piece, () => done()));
      written += piece.length;
      // zlib takes a zero after a member as padding, and would ignore whatever follows it.
      const unread = Math.min(piece.length, written - inflater.bytesWritten);
      if (piece.subarray(piece.length - unread).some((byte) => byte !== 0)) {
        throw new DamagedFileError('The gzip data is corrupt (more data follows its end)');
      }
    }
  }
  yield* step(() => inflater.end());
}
