import { createWriteStream } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Bytes } from './programs.js';

/** Gives `read` the bytes as a temporary file, for formats whose index is at the end. */
export async function* withTemporaryFile<Item>(
  bytes: Bytes,
  read: (path: string) => AsyncIterable<Item>,
  signal: AbortSignal,
): AsyncGenerator<Item> {
  const folder = await mkdtemp(join(tmpdir(), 'karmacast-import-'));
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  // A reader that is abandoned half-way never reaches `finally`.
  signal.addEventListener('abort', () => remove().catch(() => {}));
  try {
    const path = join(folder, 'file');
    await pipeline(bytes, createWriteStream(path));
    yield* read(path);
  } finally {
    await remove();
  }
}
