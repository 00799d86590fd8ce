import { createReadStream } from 'node:fs';
import { type ScoreScale, standingScale, valueOfScore } from '../../src/features/score-scale.js';
import { importFile } from '../../src/ingest/import-file.js';
import type { Dataset } from '../../src/ml/trees/dataset.js';
import { commentScore } from '../../src/models/score/kinds.js';
import { loadExamples } from '../../src/models/score/sources.js';
import { prepare, type Rows, splitExamples } from '../../src/models/score/training/prepare.js';
import type { Database } from '../../src/store/database.js';
import type { Bench } from './bench.js';
import { cachedDatabase } from './databases.js';

/** The oldest 80% of a corpus and the newest 20%, as `comment-score` sees them with full context. */
export interface ScoreMatrix {
  train: Dataset;
  test: Dataset;
  testScores: Float64Array;
  /** Between scores and the targets. */
  scale: ScoreScale;
}

export async function importFolder(bench: Bench, db: Database, folder: string): Promise<void> {
  for (const path of bench.files(folder)) await importFile(db, createReadStream(path));
}

export async function scoreMatrix(bench: Bench, folder: string): Promise<ScoreMatrix> {
  const db = await cachedDatabase(folder, (empty) => importFolder(bench, empty, folder));
  const { examples } = await loadExamples(db.pool, commentScore.source).finally(db.close);
  const views = commentScore.views.default.slice(0, 1);
  const fold = splitExamples(examples, 'time', 1);
  const { twin, test } = await prepare(examples, { views, split: 'time', fold }, async () => {});
  const scale = standingScale(twin.outcomes);
  const datasetOf = ({ features, outcomes }: Rows): Dataset => ({
    ...features[0],
    target: Float32Array.from(outcomes, (score) => valueOfScore(scale, score)),
  });
  return { train: datasetOf(twin), test: datasetOf(test), testScores: test.outcomes, scale };
}
