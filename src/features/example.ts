import type { Subject } from './subject.js';

/** A stored comment or post. Its score stands outside the subject, where no feature can reach it. */
export interface StoredSubject {
  id: string;
  /** For a post, its own id. */
  threadId: string;
  subject: Subject;
  /** Null unless known and settled. */
  score: number | null;
}

/** A row to learn from. */
export interface Example extends StoredSubject {
  score: number;
}

export function isExample(row: StoredSubject): row is Example {
  return row.score !== null;
}

export function oldestFirst(a: StoredSubject, b: StoredSubject): number {
  return a.subject.createdAt - b.subject.createdAt || (a.id < b.id ? -1 : 1);
}
