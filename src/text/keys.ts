const ID_PREFIX = /^t[13]_/;
const SUBREDDIT_PREFIX = /^\/?r\//i;
const AUTHOR_PREFIX = /^\/?u(?:ser)?\//i;
const NOBODY = new Set(['', '[deleted]', '[removed]']);

/** A comment's or post's id as it is stored: in lower case, without `t1_` or `t3_`. */
export function normaliseId(id: string): string {
  return id.trim().toLowerCase().replace(ID_PREFIX, '');
}

export function subredditName(name: string): string {
  return name.includes('/') ? name.trim().replace(SUBREDDIT_PREFIX, '').replace(/\/$/, '') : name.trim();
}

export function subredditKey(name: string): string {
  return subredditName(name).toLowerCase();
}

/** The name without `u/`, or null for a deleted account. */
export function authorName(name: string): string | null {
  const bare = name.includes('/') ? name.trim().replace(AUTHOR_PREFIX, '') : name.trim();
  return NOBODY.has(bare) ? null : bare;
}

export function authorKey(name: string): string | null {
  return authorName(name)?.toLowerCase() ?? null;
}

/** The site that a link post points to. A link to a Reddit thread, as every text post has, gives null. */
export function domainOf(url: string): string | null {
  const address = /^https?:\/\//i.test(url) ? url : `https://${url}`;
  if (url.startsWith('/') || !URL.canParse(address)) return null;
  const { hostname, pathname } = new URL(address);
  if (/(?:^|\.)reddit\.com$/.test(hostname) && pathname.includes('/comments/')) return null;
  return hostname.includes('.') ? hostname.replace(/^www\./, '') : null;
}
