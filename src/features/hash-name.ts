import { extendHash, HASH_START } from '../text/characters.js';

/** Models hold authors and ids only as these hashes. Pass one hash as `start` to hash a pair. */
export function hashName(name: string, start: number = HASH_START): number {
  let hash = start;
  for (let at = 0; at < name.length; at++) hash = extendHash(hash, name.charCodeAt(at));
  // FNV-1a leaves its low bits poorly mixed, and folds and samples are drawn from them.
  return Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) ^ (hash >>> 12);
}
