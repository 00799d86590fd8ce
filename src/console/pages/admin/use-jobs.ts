import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import { get } from '../../api/client.js';
import type { Job, Page } from '../../api/replies.js';

const BUSY_POLL_MS = 700;
/** Jobs also start by themselves, and from other clients. */
const IDLE_POLL_MS = 4000;

export function isUnfinished({ state }: Pick<Job, 'state'>): boolean {
  return state === 'waiting' || state === 'active';
}

export function pollInterval(busy: boolean | undefined): number {
  return busy ? BUSY_POLL_MS : IDLE_POLL_MS;
}

export function useJobs(): UseQueryResult<Job[]> {
  return useQuery({
    queryKey: ['jobs'],
    queryFn: async ({ signal }) => (await get<Page<Job>>('/admin/jobs', {}, signal)).items,
    refetchInterval: ({ state }) => pollInterval(state.data?.some(isUnfinished)),
  });
}
