import { type Bench, timed } from '../harness/bench.js';
import { largeStore } from '../harness/large-store.js';
import { peakMegabytesOf } from '../harness/run-measured.js';

export default async function trainOnLargeStore(bench: Bench): Promise<void> {
  const db = await largeStore(bench);
  try {
    // Not promoted, so that the store stays as other suites expect it.
    const { result, seconds } = await timed(() =>
      peakMegabytesOf(db, ['train', 'comment-score', '--no-promote']),
    );
    const work = 'Training comment-score on 2.5 million stored comments';
    bench.report({ name: `${work}, peak MB`, value: result, target: { max: 4000 } });
    bench.report({ name: `${work}, seconds`, value: seconds });
  } finally {
    await db.close();
  }
}
