import { MINUTE } from '../../../features/time.js';
import { useGet } from '../../api/queries.js';
import type { Comment, Post } from '../../api/replies.js';
import { type Filters, type SetFilters, useFilters } from '../../ui/use-filters.js';

const DEFAULTS = { kind: 'comment', subreddit: '', author: '', thread: '', parent: '', after: '5' };

/** Where, when and by whom the drafts would be posted. */
export interface Setting {
  filters: Filters<keyof typeof DEFAULTS>;
  setFilters: SetFilters<keyof typeof DEFAULTS>;
  kind: 'comment' | 'post';
  post?: Post;
  parent?: Comment;
  /** The fields that every draft's request shares. Null while the thread is loading. */
  request: object | null;
}

export function useSetting(): Setting {
  const [filters, setFilters] = useFilters(DEFAULTS);
  const kind = filters.kind === 'post' ? 'post' : 'comment';
  const threadId = kind === 'comment' ? filters.thread : '';
  const parentId = threadId && filters.parent;
  const post = useGet<Post>(threadId ? `/posts/${encodeURIComponent(threadId)}` : null);
  const parent = useGet<Comment>(parentId ? `/comments/${encodeURIComponent(parentId)}` : null);

  // A stored thread is usually long over, so a reply "now" would go unseen. Ask about a moment in its life.
  const answeredAt = Date.parse((parent.data ?? post.data)?.createdAt ?? '') / 1000;
  const request = {
    kind,
    subreddit: filters.subreddit.trim() || null,
    author: filters.author.trim() || null,
    submissionId: threadId || null,
    parentId: parentId ? `t1_${parentId}` : null,
    createdAt: answeredAt + Number(filters.after) * MINUTE || null,
  };
  const loading = post.isLoading || parent.isLoading;
  return {
    filters,
    setFilters,
    kind,
    post: post.data,
    parent: parent.data,
    request: loading ? null : request,
  };
}
