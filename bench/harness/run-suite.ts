import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bench, type Suite } from './bench.js';
import { missesTarget } from './figures.js';

const [name, data] = process.argv.slice(2);
const suite: Suite = (await import(`../suites/${name}.js`)).default;
const bench = new Bench(data, await mkdtemp(join(tmpdir(), 'karmacast-bench-')));
try {
  await suite(bench);
} finally {
  await rm(bench.scratch, { recursive: true, force: true });
}
process.exit(bench.figures.some(missesTarget) ? 1 : 0);
