import type { JobContext } from '../../queue/job-context.js';
import type { RowRange } from '../../queue/types/scoring.js';
import type { Database } from '../../store/database.js';
import type { LoadedModel, ModelKind, ModelVersion } from '../registry/model-kind.js';

/** How one kind of model scores stored rows. Every step may run twice, or beside another run of itself. */
export interface Scorer<Model = unknown> {
  kind: ModelKind<Model>;
  /** Whether it runs unasked after an import. */
  followsImports: boolean;
  /** Ranges that cover every row lacking this version's result. Each becomes a job. */
  findPendingRanges(db: Database, version: ModelVersion): Promise<RowRange[]>;
  /** Scores the range's rows that lack this version's result, and returns their number. */
  scoreRange(loaded: LoadedModel<Model>, range: RowRange, job: JobContext): Promise<number>;
  /** Runs after all ranges, if the version is still live. It drops the predictions that this one supersedes. */
  complete(db: Database, version: ModelVersion): Promise<void>;
}
