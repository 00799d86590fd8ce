import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { rmse } from '../../src/ml/metrics.js';
import { trainBoostedTrees } from '../../src/ml/trees/boosting.js';
import type { Dataset } from '../../src/ml/trees/dataset.js';
import type { Ensemble } from '../../src/ml/trees/ensemble.js';
import { aroundMean, growForest } from '../../src/ml/trees/forest.js';
import { Predictor } from '../../src/ml/trees/predictor.js';
import { type Bench, timed } from '../harness/bench.js';
import { scoreMatrix } from '../harness/score-matrix.js';

const THREADS = 2;
const PREDICT_REPEATS = 2;
const BOOSTING = { numTrees: 200, maxDepth: 8, learningRate: 0.05, maxBins: 255, minLeafSize: 20, l2: 1 };
const FOREST = { numTrees: 20, maxDepth: 14, minLeafSize: 20, featureSubset: 1 / 3 };

interface PeerRun {
  boosting: { seconds: number; rmse: number };
  forest: { seconds: number; rmse: number };
  predictSeconds: number;
}

/** Our learners beside XGBoost and scikit-learn, on one matrix with the same settings. Times include binning. */
export default async function trees(bench: Bench): Promise<void> {
  const matrix = await scoreMatrix(bench, 'hockey');
  // The peers take category codes as numbers, so we do too.
  const [train, test] = [matrix.train, matrix.test].map((data) => ({ ...data, categorical: [] }));
  const peer = await runPeers(bench, { train, test });
  const errorOf = (ensemble: Ensemble): number => rmse(test.target, new Predictor(ensemble).predictAll(test));
  const shape = `${train.rows.toLocaleString('en')} × ${train.columns}`;

  const boosted = await timed(() => trainBoostedTrees(train, { ...BOOSTING, threads: THREADS }));
  bench.report({
    name: `Boost ${BOOSTING.numTrees} trees of depth ${BOOSTING.maxDepth} on hockey (${shape}), ${THREADS} threads, s`,
    value: boosted.seconds,
    peer: { name: 'XGBoost', value: peer.boosting.seconds },
    target: { max: 1.5, of: 'ratio' },
  });
  bench.report({
    name: 'Their RMSE on the newest 20%',
    value: errorOf(boosted.result),
    peer: { name: 'XGBoost', value: peer.boosting.rmse },
    target: { max: 1.005, of: 'ratio' },
  });

  const predictor = new Predictor(boosted.result);
  const runs = [];
  for (let run = 0; run < PREDICT_REPEATS; run++) runs.push(await timed(() => predictor.predictAll(train)));
  bench.report({
    name: 'Predict with them in bulk, 1 thread, rows/s',
    value: train.rows / Math.min(...runs.map(({ seconds }) => seconds)),
    peer: { name: `XGBoost on ${THREADS} threads`, value: train.rows / peer.predictSeconds },
    target: { min: 1, of: 'ratio' },
  });
  const explained = await timed(() => explainEach(predictor, test));
  bench.report({
    name: 'Predict one row with its contributions, µs',
    value: (1e6 * explained.seconds) / test.rows,
  });

  const bagging = { replacement: true, sampleSize: 1, maxBins: 255, minGain: 0, seed: 1, threads: THREADS };
  const forest = await timed(() => growForest(train, { ...FOREST, ...bagging }));
  bench.report({
    name: `Grow a forest of ${FOREST.numTrees} trees of depth ${FOREST.maxDepth}, ${THREADS} threads, s`,
    value: forest.seconds,
    peer: { name: 'scikit-learn', value: peer.forest.seconds },
    target: { max: 0.5, of: 'ratio' },
  });
  bench.report({
    name: 'Its RMSE on the newest 20%',
    value: errorOf(aroundMean(train, [forest.result])),
    peer: { name: 'scikit-learn', value: peer.forest.rmse },
    target: { max: 1.005, of: 'ratio' },
  });
}

async function runPeers(bench: Bench, datasets: Record<string, Dataset>): Promise<PeerRun> {
  for (const [name, { values, target }] of Object.entries(datasets)) {
    await writeFile(join(bench.scratch, `${name}-values`), values);
    await writeFile(join(bench.scratch, `${name}-target`), target);
  }
  const settings = { threads: THREADS, repeats: PREDICT_REPEATS, boosting: BOOSTING, forest: FOREST };
  return bench.python('trees.py', bench.scratch, JSON.stringify(settings));
}

function explainEach(predictor: Predictor, { rows, columns, values }: Dataset): void {
  const contributions = new Float64Array(columns);
  for (let row = 0; row < rows; row++)
    predictor.explain(values.subarray(row * columns, (row + 1) * columns), contributions);
}
