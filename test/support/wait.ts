import { vi } from 'vitest';

/** Waits until `probe` gives something truthy, and returns that. */
export function waitUntil<Value>(probe: () => Value | Promise<Value>, timeout = 90_000) {
  return vi.waitUntil(probe, { timeout, interval: 50 });
}
