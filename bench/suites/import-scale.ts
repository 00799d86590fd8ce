import type { Bench } from '../harness/bench.js';
import { scratchDatabase } from '../harness/databases.js';
import { dropLargeStore, type ImportCost, importHockey, largeStore } from '../harness/large-store.js';

/** Builds the large store afresh, which later suites then reuse. */
export default async function importAtScale(bench: Bench): Promise<void> {
  const small = await scratchDatabase();
  const once = await importHockey(bench, small, 1).finally(() => small.close());

  await dropLargeStore();
  const large = await largeStore(bench, (tenfold) => {
    const size = `${tenfold.comments.toLocaleString('en')} comments`;
    bench.report({
      name: `Import of ${size}, µs a row`,
      value: microsecondsPerRow(tenfold),
      peer: { name: 'hockey alone', value: microsecondsPerRow(once) },
      target: { max: 1.5, of: 'ratio' },
    });
    bench.report({
      name: `Import of ${size}, peak MB`,
      value: tenfold.peakMegabytes,
      peer: { name: 'hockey alone', value: once.peakMegabytes },
      target: { max: 1000 },
    });
  });
  await large.close();
}

function microsecondsPerRow({ seconds, comments }: ImportCost): number {
  return (seconds / comments) * 1e6;
}
