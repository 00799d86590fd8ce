export interface Peeked<Chunk> {
  head: Chunk[];
  /** Whether the head is all that there is. */
  complete: boolean;
  /** Everything, from the first chunk on. */
  all: AsyncGenerator<Chunk>;
}

/**
 * Reads ahead until the chunks' lengths add up to `size`. A failure after the first chunk waits its
 * turn in `all`, so that what came before it is still imported.
 */
export async function peek<Chunk extends { length: number }>(
  source: AsyncIterable<Chunk>,
  size: number,
): Promise<Peeked<Chunk>> {
  const iterator = source[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  let complete = false;
  let failure: { error: unknown } | undefined;
  let length = 0;
  try {
    while (length < size && !complete) {
      const next = await iterator.next();
      complete = next.done === true;
      if (next.done) break;
      head.push(next.value);
      length += next.value.length;
    }
  } catch (error) {
    if (length === 0) throw error;
    failure = { error };
  }
  async function* replay(): AsyncGenerator<Chunk> {
    yield* head;
    if (failure) throw failure.error;
    if (!complete) yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head, complete, all: replay() };
}
