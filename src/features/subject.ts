import type { Activity } from './activity.js';
import { measureOpenings, type Opening } from './opening.js';
import { NO_SITUATION, Situation } from './situation.js';
import { measureStyle, type Style } from './style.js';
import type { Thread } from './thread.js';

/** Only the start of a post's body is read for its words, which bounds the memory of training. */
const BODY_CHARACTERS_READ = 1000;
const EMPTY_STYLE = measureStyle('');

/**
 * A comment or post, with all that was knowable when it was written. Stored rows and drafts alike
 * become subjects through the two functions below, and features read nothing else.
 */
export interface Subject {
  createdAt: number;
  /** Subreddits and authors are their lower-case keys. */
  subreddit: string | null;
  author: string | null;
  /** False if the caller did not say who writes. A deleted account is signed, and has no past. */
  signed: boolean;
  /** A comment's body, or a post's title. */
  text: string;
  style: Style;
  /** The title of a comment's thread, or a post's body. */
  companion: string;
  bodyStyle: Style;
  domain: string | null;
  situation: Situation;
  /** For a post whose comments were read: one for each of `OPENING_MINUTES` that has passed. */
  openings: Opening[];
}

interface Writing {
  createdAt: number;
  subreddit: string | null;
  /** Null for a deleted account, and undefined if not given. */
  author: string | null | undefined;
}

export interface CommentWriting extends Writing {
  body: string;
  /** VADER's compound score of the body, if it is known already. */
  vader?: number | null;
  /** Null for a reply to the post. */
  parentId: string | null;
}

export interface PostWriting extends Writing {
  title: string;
  body: string;
  domain: string | null;
}

export interface Surroundings {
  thread: Thread;
  activity: Activity;
}

export function commentSubject(
  { createdAt, subreddit, author, body, vader, parentId }: CommentWriting,
  surroundings?: Surroundings,
): Subject {
  const situation = surroundings
    ? new Situation(surroundings.thread, surroundings.activity, createdAt, parentId)
    : NO_SITUATION;
  return {
    createdAt,
    subreddit,
    author: author ?? null,
    signed: author !== undefined,
    text: body,
    style: measureStyle(body, vader ?? undefined),
    companion: situation.title ?? '',
    bodyStyle: EMPTY_STYLE,
    domain: null,
    situation,
    openings: [],
  };
}

export function postSubject(
  { createdAt, subreddit, author, title, body, domain }: PostWriting,
  watched?: { thread: Thread; minutes: number },
): Subject {
  return {
    createdAt,
    subreddit,
    author: author ?? null,
    signed: author !== undefined,
    text: title,
    style: measureStyle(title),
    companion: body.slice(0, BODY_CHARACTERS_READ),
    bodyStyle: body === '' ? EMPTY_STYLE : measureStyle(body),
    domain,
    situation: NO_SITUATION,
    openings: watched ? measureOpenings(watched.thread, createdAt, watched.minutes) : [],
  };
}

export function isInThread(subject: Subject): boolean {
  return subject.situation !== NO_SITUATION;
}

/** The subject as a caller would give it who knows only its text, subreddit and time. */
export function withoutContext(subject: Subject): Subject {
  const companion = isInThread(subject) ? '' : subject.companion;
  return { ...subject, author: null, signed: false, companion, situation: NO_SITUATION };
}
