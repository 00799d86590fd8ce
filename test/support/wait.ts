import { setTimeout as sleep } from 'node:timers/promises';

/** Waits until `probe` gives something truthy, and returns that. Unlike Vitest's own, it works in scripts too. */
export async function waitUntil<Value>(probe: () => Value | Promise<Value>, timeoutMs = 240_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(100)) {
    const value = await probe();
    if (value) return value;
  }
  throw new Error(`Gave up waiting for ${probe}`);
}
