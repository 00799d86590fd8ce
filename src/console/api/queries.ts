import {
  keepPreviousData,
  type UseInfiniteQueryResult,
  type UseQueryResult,
  useInfiniteQuery,
  useQuery,
} from '@tanstack/react-query';
import type { TargetSummary } from '../../analytics/sentiment/targets.js';
import { get, graphql, type QueryValues, send } from './client.js';
import type { Info, Page } from './replies.js';

/** A null path asks nothing. While new filters load, the same path's last answer stays on show. */
export function useGet<Reply>(path: string | null, values: QueryValues = {}): UseQueryResult<Reply> {
  return useQuery<Reply>({
    queryKey: [path, values],
    queryFn: ({ signal }) => get(path as string, values, signal),
    enabled: path !== null,
    placeholderData: (previous, query) => (query?.queryKey[0] === path ? previous : undefined),
  });
}

/** For routes that only compute, such as predictions. A null body asks nothing. */
export function usePost<Reply>(path: string, body: object | null): UseQueryResult<Reply> {
  return useQuery<Reply>({
    queryKey: [path, body],
    queryFn: ({ signal }) => send('POST', path, body as object, signal),
    enabled: body !== null,
    placeholderData: body ? keepPreviousData : undefined,
  });
}

/** The pages read so far, as the first page with everyone's items. */
export function usePages<Reply extends Page<unknown>>(
  path: string,
  values: QueryValues = {},
): UseInfiniteQueryResult<Reply> {
  return useInfiniteQuery({
    queryKey: [path, values, 'pages'],
    queryFn: ({ pageParam, signal }) => get<Reply>(path, { ...values, cursor: pageParam }, signal),
    initialPageParam: '',
    getNextPageParam: ({ nextCursor }) => nextCursor,
    placeholderData: (previous, query) => (query?.queryKey[0] === path ? previous : undefined),
    select: ({ pages }): Reply => ({ ...pages[0], items: pages.flatMap(({ items }) => items) }),
  });
}

export function useInfo(): UseQueryResult<Info> {
  return useGet('/info');
}

type Target = Pick<TargetSummary, 'target' | 'usable' | 'liveVersion'>;

export function useTargets(): UseQueryResult<Target[]> {
  const query = '{ targets: sentimentTargets { target usable liveVersion } }';
  return useQuery({
    queryKey: ['targets'],
    queryFn: async ({ signal }) => (await graphql<{ targets: Target[] }>(query, {}, signal)).targets,
  });
}
