import { keepPreviousData, type UseQueryResult, useMutation, useQuery } from '@tanstack/react-query';
import { useLayoutEffect, useState } from 'react';
import { get, send, withQuery } from '../../api/client.js';
import type { Page, QueuedComment } from '../../api/replies.js';

const BATCH_SIZE = 50;
/** The API's largest page. */
const MAX_BATCH_SIZE = 1000;

/** A value of null is a skip. */
export interface Decision {
  commentId: string;
  value: number | null;
}

export interface Labelling {
  queue: UseQueryResult<Page<QueuedComment>>;
  current?: QueuedComment;
  decisions: Decision[];
  error: Error | null;
  decide: (value: number | null) => void;
  undo: () => void;
}

/** The next comment shows at once, while labels are saved behind it, in order. One that fails comes back. */
export function useLabelling(target: string, subreddit: string): Labelling {
  const [decisions, setDecisions] = useState<Decision[]>([]);
  const [comments, setComments] = useState<QueuedComment[]>([]);
  const [error, setError] = useState<Error | null>(null);
  const decided = new Set(decisions.map(({ commentId }) => commentId));
  const current = comments.find(({ commentId }) => !decided.has(commentId));

  // Skipped comments are still in the server's queue, so ask past them.
  const limit = Math.min(MAX_BATCH_SIZE, BATCH_SIZE + decisions.filter(({ value }) => value === null).length);
  const queue = useQuery({
    queryKey: ['label-queue', target, subreddit, Math.floor((2 * decisions.length) / BATCH_SIZE)],
    queryFn: ({ signal }) =>
      get<Page<QueuedComment>>('/admin/labels/queue', { target, subreddit, limit }, signal),
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  // Batches are only appended, so that the comment on show never changes under the reader's finger.
  useLayoutEffect(() => {
    const batch = queue.data?.items ?? [];
    setComments((known) => [...new Map([...known, ...batch].map((each) => [each.commentId, each])).values()]);
  }, [queue.data]);

  const { mutateAsync: inTurn } = useMutation({
    scope: { id: 'labels' },
    mutationFn: (request: () => Promise<unknown>) => request(),
    onError: setError,
  });

  function decide(value: number | null): void {
    if (!current) return;
    const decision = { commentId: current.commentId, value };
    setError(null);
    setDecisions((all) => [...all, decision]);
    if (value === null) return;
    inTurn(() => send('PUT', '/admin/labels', { target, ...decision })).catch(() =>
      setDecisions((all) => all.filter((each) => each !== decision)),
    );
  }

  function undo(): void {
    const last = decisions.at(-1);
    if (!last) return;
    setDecisions(decisions.slice(0, -1));
    if (last.value === null) return;
    inTurn(() => send('DELETE', withQuery('/admin/labels', { target, commentId: last.commentId }))).catch(
      () => setDecisions((all) => [...all, last]),
    );
  }

  return { queue, current, decisions, error, decide, undo };
}
