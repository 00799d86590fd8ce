import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';

export function ShowMore({ query }: { query: UseInfiniteQueryResult }): ReactNode {
  if (!query.hasNextPage) return null;
  return (
    <button type="button" className="button" onClick={() => query.fetchNextPage({ cancelRefetch: false })}>
      {query.isFetchingNextPage ? 'Loading…' : 'Show more'}
    </button>
  );
}
