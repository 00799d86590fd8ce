import { NotEnoughDataError } from '../../errors.js';
import { type Example, isExample, oldestFirst } from '../../features/example.js';
import type { JobContext } from '../../queue/job-context.js';
import type { CompareRequest } from '../../queue/types/comparison.js';
import { listNewest } from '../../store/comparison/list-newest.js';
import type { Database } from '../../store/database.js';
import { findLiveVersion, getVersion } from '../../store/models/find-versions.js';
import { type Holdout, loadHoldout, type Split } from '../score/holdout.js';
import { commentScore, postOutlook, postScore, type ScoredKind, vote } from '../score/kinds.js';
import type { Source } from '../score/sources.js';
import type { rankFeatures } from '../score/training/report.js';
import { type Findings, type Judge, judgeScores, judgeVotes } from './judges.js';

const MIN_ROWS = 10;
/** How far back to look for rows that no version learned from. It bounds the ids in memory. */
const MAX_ROWS_SEARCHED = 500_000;
const READING_SHARE_OF_PROGRESS = 0.3;

export const SCORE_KINDS = {
  'comment-score': commentScore,
  'post-score': postScore,
  'post-outlook': postOutlook,
};

export interface ComparedVersion extends Findings {
  version: number;
  live: boolean;
  algorithm: string;
  params: unknown;
  split: Split;
  trainingSeconds: number;
  featureImportance: ReturnType<typeof rankFeatures>;
}

export interface Comparison {
  model: string;
  /** The rows that every version was given, and when the first and last were written. */
  rows: number;
  from: string;
  to: string;
  versions: ComparedVersion[];
  warnings: string[];
}

/** Tests the versions' twins, which never saw their newest rows, on rows that none of them learned from. */
export function compareVersions(request: CompareRequest, job: JobContext): Promise<Comparison> {
  return request.model === 'vote'
    ? compare(vote, judgeVotes, request, job)
    : compare(SCORE_KINDS[request.model], judgeScores, request, job);
}

async function compare<Model>(
  kind: ScoredKind<Model>,
  judge: Judge<Model>,
  request: CompareRequest,
  job: JobContext,
): Promise<Comparison> {
  const { db } = job;
  await job.progress(0, 'Reading rows');
  const live = await findLiveVersion(db, kind.name);
  const versions = await Promise.all(request.versions.map((number) => getVersion(db, kind.name, number)));
  const holdouts = await Promise.all(versions.map((version) => loadHoldout(db, kind, version)));
  const examples = await loadUnseen(db, kind.source, holdouts, request.maxRows);

  const compared: ComparedVersion[] = [];
  for (const [at, { id, version, algorithm, params, trainingSeconds, metrics }] of versions.entries()) {
    const progress = READING_SHARE_OF_PROGRESS + ((1 - READING_SHARE_OF_PROGRESS) * at) / versions.length;
    await job.progress(progress, `Testing version ${version}`);
    const { split, twin } = holdouts[at];
    const { featureImportance } = metrics as Pick<ComparedVersion, 'featureImportance'>;
    const facts = { version, live: id === live?.id, algorithm, params, split, trainingSeconds };
    compared.push({ ...facts, ...judge(twin, examples), featureImportance });
  }
  const timeOf = ({ subject }: Example): string => new Date(subject.createdAt * 1000).toISOString();
  return {
    model: kind.name,
    rows: examples.length,
    from: timeOf(examples[0]),
    to: timeOf(examples[examples.length - 1]),
    versions: compared,
    warnings: warningsAbout(compared),
  };
}

async function loadUnseen(
  db: Database,
  source: Source,
  holdouts: Holdout<unknown>[],
  maxRows: number,
): Promise<Example[]> {
  const newest = await listNewest(db.pool, source.table, source.learnable, MAX_ROWS_SEARCHED);
  const unseen = newest
    .filter(({ id }) => !holdouts.some((holdout) => holdout.twinLearned(id)))
    .slice(0, maxRows);
  const ids = new Set(unseen.map(({ id }) => id));
  const threadIds = [...new Set(unseen.map(({ threadId }) => threadId))];
  const examples = (await source.load(db.pool, threadIds, ({ id }) => ids.has(id))).filter(isExample);
  if (examples.length >= MIN_ROWS) return examples.sort(oldestFirst);
  throw new NotEnoughDataError(
    `Only ${examples.length} stored rows are new to all of these versions, and a comparison needs ${MIN_ROWS}. ` +
      'Import newer rows, or compare fewer versions.',
  );
}

function warningsAbout(compared: ComparedVersion[]): string[] {
  if (compared.every(({ split }) => split === 'random')) return [];
  return compared
    .filter(({ split }) => split === 'random')
    .map(
      ({ version }) =>
        `Version ${version} had a random split. It learned from these rows' neighbours, which flatters it.`,
    );
}
