import { createHash } from 'node:crypto';
import type { WritingReading } from '../../store/corpus/readings.js';

const HEX_DIGITS = 20;
const CONTENT_ID = new RegExp(`^x[\\da-f]{${HEX_DIGITS}}$`);

/** Stable, so that a second import adds nothing. It leaves out the score, which changes between readings. */
export function contentId(
  { subreddit, author, createdAt }: WritingReading,
  ...content: (string | null)[]
): string {
  const identity = JSON.stringify([subreddit?.toLowerCase(), author?.toLowerCase(), createdAt, ...content]);
  return `x${createHash('sha256').update(identity).digest('hex').slice(0, HEX_DIGITS)}`;
}

export function isContentId(id: string): boolean {
  return CONTENT_ID.test(id);
}
