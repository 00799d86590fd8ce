import { NoModelError } from '../../errors.js';
import { VADER_MODEL, VADER_WARNING } from '../../models/sentiment/predict.js';
import { withinTimeLimit } from '../../store/browse/within-time-limit.js';
import type { Database } from '../../store/database.js';
import { VADER_VERSION_ID } from '../../store/sentiment/blocks.js';
import { findReported } from '../../store/sentiment/find-reported.js';
import type { TallyFilter, TallySource } from '../../store/sentiment/select-tallies.js';
import {
  type Counts,
  type SubmissionCounts,
  type SubmissionSort,
  sumByDay,
  sumByMarks,
  sumByScore,
  sumByState,
  sumBySubmission,
} from '../../store/sentiment/sum-tallies.js';
import { DEFAULT_TARGET } from '../../text/labels.js';
import { STATE_NAMES } from '../../text/states.js';
import { type Shares, toShares } from './shares.js';

/** Enough to count millions of comments afresh, as a query must until the workers have tallied an import. */
export const AGGREGATE_TIME_LIMIT_MS = 30_000;

export interface AggregateRequest extends TallyFilter {
  target: string;
  /** Groups with fewer scored comments are left out. */
  minComments: number;
}

export interface StoriesRequest extends AggregateRequest {
  limit: number;
}

/** Every row names the one version that it comes from. */
export interface Aggregate extends Shares {
  model: { name: string; version: number };
}

export interface Overall extends Aggregate {
  /** Comments left out for each reason, and in all. One comment can have both. */
  excluded: { sarcasm: number; quotes: number; total: number };
  /** Comments that pass the filters, but that this version has yet to score. */
  unscored: number;
  warnings: string[];
}

export type StateAggregate = Aggregate & { state: string; code: string };
export type DayAggregate = Aggregate & { date: string };
export type ScoreAggregate = Aggregate & { score: number };
export type StoryAggregate = Aggregate &
  Pick<SubmissionCounts, 'submissionId' | 'title' | 'subreddit' | 'score'>;

interface Reading {
  source: TallySource;
  aggregate(counts: Counts): Aggregate;
  warnings: string[];
}

export function sentimentOverall(
  db: Database,
  request: Omit<AggregateRequest, 'minComments'>,
): Promise<Overall> {
  return read(db, request, async ({ source, aggregate, warnings }) => {
    const counts = { comments: 0, positive: 0, negative: 0, mixed: 0, unscored: 0 };
    const excluded = { sarcasm: 0, quotes: 0, total: 0 };
    for (const group of await sumByMarks(source)) {
      const size = group.comments + group.unscored;
      const forSarcasm = group.sarcastic && !request.includeSarcasm;
      const forQuote = group.opensWithQuote && !request.includeQuotes;
      if (forSarcasm) excluded.sarcasm += size;
      if (forQuote) excluded.quotes += size;
      if (forSarcasm || forQuote) excluded.total += size;
      else for (const name of Object.keys(counts) as (keyof typeof counts)[]) counts[name] += group[name];
    }
    const { unscored } = counts;
    if (unscored > 0) warnings.push(`${unscored} comments are not scored yet, and are not counted.`);
    return { ...aggregate(counts), excluded, unscored, warnings };
  });
}

export function sentimentByState(db: Database, request: AggregateRequest): Promise<StateAggregate[]> {
  return read(db, request, async ({ source, aggregate }) =>
    (await sumByState(source, request.minComments))
      .map((row) => ({ state: STATE_NAMES.get(row.code) ?? row.code, code: row.code, ...aggregate(row) }))
      .sort((a, b) => a.state.localeCompare(b.state, 'en')),
  );
}

export function sentimentByDay(db: Database, request: AggregateRequest): Promise<DayAggregate[]> {
  return read(db, request, async ({ source, aggregate }) =>
    (await sumByDay(source, request.minComments)).map((row) => ({ date: row.date, ...aggregate(row) })),
  );
}

export function sentimentByScore(
  db: Database,
  of: 'commentScore' | 'submissionScore',
  request: AggregateRequest,
): Promise<ScoreAggregate[]> {
  return read(db, request, async ({ source, aggregate }) =>
    (await sumByScore(source, of, request.minComments)).map((row) => ({
      score: row.score,
      ...aggregate(row),
    })),
  );
}

export function sentimentBySubmission(
  db: Database,
  request: StoriesRequest & { sort: SubmissionSort; offset: number },
): Promise<StoryAggregate[]> {
  return read(db, request, async (reading) =>
    (await sumBySubmission(reading.source, [request.sort], request)).map((row) => toStory(row, reading)),
  );
}

export function sentimentTopStories(
  db: Database,
  request: StoriesRequest,
): Promise<{ positive: StoryAggregate[]; negative: StoryAggregate[] }> {
  return read(db, request, async (reading) => {
    const rows = await sumBySubmission(reading.source, ['positive', 'negative'], { ...request, offset: 0 });
    const top = (side: SubmissionSort): StoryAggregate[] =>
      rows.filter(({ sort }) => sort === side).map((row) => toStory(row, reading));
    return { positive: top('positive'), negative: top('negative') };
  });
}

function toStory(row: SubmissionCounts, { aggregate }: Reading): StoryAggregate {
  const { submissionId, title, subreddit, score } = row;
  return { submissionId, title, subreddit, score, ...aggregate(row) };
}

/** The version is chosen and its tallies are read in one snapshot, so no answer mixes two versions. */
function read<Result>(
  db: Database,
  { target, ...filter }: TallyFilter & { target: string },
  work: (reading: Reading) => Promise<Result>,
): Promise<Result> {
  return withinTimeLimit(
    db,
    async (run) => {
      const reported = (await findReported(run)).find((candidate) => candidate.target === target);
      if (!reported && target !== DEFAULT_TARGET) {
        throw new NoModelError(
          `No sentiment model for the target "${target}" is live yet. ` +
            'Import labels for it (POST /admin/imports), then train (POST /admin/train).',
        );
      }
      const model = reported ? { name: 'sentiment', version: reported.version } : VADER_MODEL;
      const warnings = reported ? [] : [VADER_WARNING];
      if (reported && reported.id !== reported.liveId) {
        warnings.push(
          `Version ${reported.version} answers until version ${reported.liveVersion} has scored every comment.`,
        );
      }
      const source = { run, versionId: reported?.id ?? VADER_VERSION_ID, filter };
      return work({ source, aggregate: (counts) => ({ ...toShares(counts), model }), warnings });
    },
    AGGREGATE_TIME_LIMIT_MS,
  );
}
