/** The linker's constants lie below this address, then the workspace, then what `allocate` hands out. */
export const WORKSPACE_ADDRESS: usize = 16 * 1024;
const HEAP_ADDRESS: usize = 32 * 1024;
const PAGE_BYTES: u64 = 65536;
export const CACHE_LINE_BYTES: usize = 64;

let heapEnd: u64 = HEAP_ADDRESS;

/** Frees everything at once. */
export function resetHeap(): void {
  heapEnd = HEAP_ADDRESS;
}

/** Uninitialised bytes on cache lines of their own. A vector may overrun their end. */
export function allocate(count: i32, bytesEach: usize): usize {
  const address = usize(heapEnd);
  heapEnd += (u64(count) * bytesEach + 2 * CACHE_LINE_BYTES) & ~u64(CACHE_LINE_BYTES - 1);
  const missingPages = i32(heapEnd / PAGE_BYTES) + 1 - memory.size();
  if (missingPages > 0 && memory.grow(missingPages) < 0) outOfMemory();
  return address;
}

declare function outOfMemory(): void;

/** A typed pointer. */
@unmanaged
export class Items<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + usize(index) * sizeof<T>());
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + usize(index) * sizeof<T>(), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + usize(index) * sizeof<T>();
  }

  @inline
  from(index: i32): Items<T> {
    return changetype<Items<T>>(this.address(index));
  }
}

export function allocateItems<T>(count: i32): Items<T> {
  return changetype<Items<T>>(allocate(count, sizeof<T>()));
}

/** On shared memory, `memory.copy` is several times slower than this. The ranges must not overlap. */
export function copyRows(to: Items<i32>, from: Items<i32>, count: i32): void {
  let index = 0;
  for (; index + 4 <= count; index += 4) v128.store(to.address(index), v128.load(from.address(index)));
  for (; index < count; index++) to[index] = from[index];
}
