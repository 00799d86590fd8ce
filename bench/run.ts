import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { basename, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Argument, program } from 'commander';
import { packageRoot } from '../src/package-root.js';
import { joinBenchServer } from './harness/databases.js';

const suites = readdirSync(resolve(packageRoot, 'bench/suites')).map((file) => basename(file, '.ts'));

program
  .name('npm run bench --')
  .description('Measures Karmacast on real data, beside its peers, and prints Markdown tables.')
  .addArgument(new Argument('[suites...]', 'default: all').choices(suites))
  .option('--data <folder>', 'the real data', resolve(packageRoot, '../shared/data'))
  .parse();

const processors = cpus();
const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`${processors.length} cores of ${processors[0].model}, ${memory}, Node ${process.version}`);

const server = await joinBenchServer();
const unmet: string[] = [];
for (const suite of program.args.length > 0 ? program.args : suites) {
  console.log(`\n### ${suite}\n`);
  // A process each, so that no suite inherits another's heap or compiled code.
  const runner = fileURLToPath(new URL('./harness/run-suite.js', import.meta.url));
  const { status } = spawnSync(
    process.execPath,
    [...process.execArgv, runner, suite, resolve(program.opts().data)],
    {
      stdio: 'inherit',
    },
  );
  if (status !== 0) unmet.push(suite);
}
await server.leave();

if (unmet.length > 0) {
  console.error(`\nMissed a target or failed: ${unmet.join(', ')}`);
  process.exitCode = 1;
}
