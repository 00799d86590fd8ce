import type { ModelName } from '../../queue/types/training.js';
import type { ModelKind } from '../registry/model-kind.js';
import { ScoreModel, type ScoreModelData } from './score-model.js';
import { COMMENTS, POSTS, type Source, WATCHED_POSTS } from './sources.js';
import { COMMENT_VIEWS, classicViews, OUTLOOK_VIEWS, POST_VIEWS, type View } from './views.js';
import { VoteModel, type VoteModelData } from './vote-model.js';

/** A kind of model that learns from stored scores. */
export interface ScoredKind<Model> extends ModelKind<Model> {
  source: Source;
}

export interface ScoreKind extends ScoredKind<ScoreModel> {
  views: Record<'default' | 'classic', View[]>;
}

function scoreKind(name: ModelName, source: Source, views: ScoreKind['views']): ScoreKind {
  const load = (data: ScoreModelData): ScoreModel =>
    new ScoreModel([...views.default, ...views.classic], data);
  return { name, formatVersion: 1, source, views, load };
}

export const commentScore = scoreKind('comment-score', COMMENTS, {
  default: COMMENT_VIEWS,
  classic: classicViews('comment'),
});
export const postScore = scoreKind('post-score', POSTS, {
  default: POST_VIEWS,
  classic: classicViews('title'),
});
export const postOutlook = scoreKind('post-outlook', WATCHED_POSTS, {
  default: OUTLOOK_VIEWS,
  classic: classicViews('title'),
});

export const vote: ScoredKind<VoteModel> = {
  name: 'vote',
  formatVersion: 1,
  source: COMMENTS,
  load: (data: VoteModelData) => new VoteModel(data),
};
