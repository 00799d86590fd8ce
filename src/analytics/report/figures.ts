import type {
  DayAggregate,
  Overall,
  ScoreAggregate,
  StateAggregate,
  StoryAggregate,
} from '../sentiment/aggregates.js';

/** With fewer comments, a state's or a story's percentage is mostly chance. */
export const DEFAULT_MIN_COMMENTS = 10;
export const TOP_STORIES = 10;

/** All that the console's sentiment page and the report show. */
export interface SentimentFigures {
  overall: Overall;
  days: DayAggregate[];
  /** Every state that has comments, those with too few included. */
  states: StateAggregate[];
  stories: { positive: StoryAggregate[]; negative: StoryAggregate[] };
  commentScores: ScoreAggregate[];
  submissionScores: ScoreAggregate[];
}

export interface SentimentReport {
  figures: SentimentFigures;
  target: string;
  subreddit?: string;
  minComments: number;
  synthetic: boolean;
  createdAt: Date;
}
