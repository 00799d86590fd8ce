/** A comment as a Pushshift dump spells it. */
export interface CommentRecord {
  id: string;
  link_id: string;
  parent_id: string;
  subreddit: string;
  subreddit_id: string;
  author: string;
  author_flair_text: string | null;
  body: string;
  score: number;
  created_utc: number;
  retrieved_on: number;
  edited: false | number;
}

/** A post as a Pushshift dump spells it. */
export interface SubmissionRecord {
  id: string;
  subreddit: string;
  subreddit_id: string;
  author: string;
  title: string;
  selftext: string;
  is_self: boolean;
  url: string;
  domain: string;
  score: number;
  num_comments: number;
  created_utc: number;
  retrieved_on: number;
}

export type Mood = 1 | 0 | -1;

export const NOT_APPLICABLE = -99;

export interface LabelRow {
  id: string;
  labelgeneral: Mood;
  labelmonorail: Mood | typeof NOT_APPLICABLE;
  labelmoonbase: Mood | typeof NOT_APPLICABLE;
}

export interface ActivityRow {
  author: string;
  subreddit: string;
  count: number;
}

/** Comments and posts are in time order. */
export interface Corpus {
  comments: CommentRecord[];
  submissions: SubmissionRecord[];
  labels: LabelRow[];
  activity: ActivityRow[];
}
