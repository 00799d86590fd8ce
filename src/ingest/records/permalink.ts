import type { NamedFields } from './field-names.js';

const PERMALINK =
  /^(?:https?:\/\/(?:[\w-]+\.)?reddit\.com)?\/?(?:(r|u|user)\/([^/\s]+)\/)?comments\/(\w+)(?:\/[^/]*\/(\w+))?/i;

export interface Place {
  subreddit?: string;
  submissionId?: string;
  commentId?: string;
}

/** What a record's links say of where it is. A post's `url` may point at another post, so it needs `is_self`. */
export function placeOf(fields: NamedFields, urlIsOwn: boolean): Place {
  for (const link of [fields.permalink, fields.link_permalink, urlIsOwn && fields.url]) {
    const match = typeof link === 'string' && PERMALINK.exec(link.trim());
    if (!match) continue;
    const [, section, name, submissionId, commentId] = match;
    // A user's own page is the subreddit `u_name`.
    return {
      subreddit: name && (section.toLowerCase() === 'r' ? name : `u_${name}`),
      submissionId,
      commentId,
    };
  }
  return {};
}
