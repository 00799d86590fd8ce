import type { ModelKind } from '../registry/model-kind.js';
import type { AuthorRanking } from './rank-authors.js';

export interface InfluencePayload {
  rankings: AuthorRanking[];
}

/** By subreddit id. The overall ranking is under null. */
export type InfluenceModel = Map<number | null, AuthorRanking>;

export const influenceKind: ModelKind<InfluenceModel> = {
  name: 'influence',
  formatVersion: 1,
  load: ({ rankings }: InfluencePayload) =>
    new Map(rankings.map((ranking) => [ranking.subredditId, ranking])),
};
