import { execFile } from 'node:child_process';
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { jsonLines } from '../../src/demo/files.js';
import { Random } from '../../src/ml/random.js';
import { packageRoot } from '../../src/package-root.js';
import { clientOf } from '../../test/support/http.js';
import { startProcess, startServer } from '../../test/support/processes.js';
import { ADMIN_TOKEN } from '../../test/support/service.js';
import { waitUntil } from '../../test/support/wait.js';
import { type Bench, PYTHON } from '../harness/bench.js';
import { percentile } from '../harness/latency.js';
import { counts, draftOf, readDump, testStart } from '../harness/scored-rows.js';
import { watchMemory } from '../harness/watch-memory.js';

const POLL_MS = 500;
const CONNECTIONS = 32;
const WARM_UP_SECONDS = 5;
const ROUNDS = 7;
const RUN_SECONDS = 4;
/** Long enough to reach from reading the rows to growing trees on every core. */
const TRAINING_RUN_SECONDS = 30;
const TRAINING_ROWS = 80_000;

interface Load {
  perSecond: number;
  p99Ms: number;
}

/** What `npm start -- hockey/*.gz` does, and then how fast the result answers. */
export default async function serving(bench: Bench): Promise<void> {
  const { alone, inThreads } = writeDrafts(bench);
  // Under root, Postgres runs as another user.
  chmodSync(bench.scratch, 0o755);
  const home = join(bench.scratch, 'home');
  const started = performance.now();
  const seconds = (): number => (performance.now() - started) / 1000;
  const server = await startServer(bench.files('hockey'), { KARMACAST_HOME: home, ADMIN_TOKEN });
  const memory = watchMemory(server.child.pid as number, home);
  const client = clientOf(server.url);
  try {
    while ((await client.post('/predict/score', { body: 'Go!' })).status !== 200) {
      if (server.child.exitCode !== null || /still serving/.test(server.output.stderr))
        throw new Error(server.output.stderr);
      await sleep(POLL_MS);
    }
    bench.report({
      name: 'From the hockey files to a served comment-score, seconds',
      value: seconds(),
      target: { max: 180 },
    });
    await server.waitForOutput(/Ready\./);
    bench.report({ name: 'To every model that those files allow, seconds', value: seconds() });
    bench.report({
      name: 'Peak memory until then, with Postgres, MB',
      value: memory.stop(),
      target: { max: 2000 },
    });
    await waitUntil(async () =>
      (await client.get('/admin/jobs')).body.items.every(({ finishedAt }) => finishedAt),
    );

    for (const [at, drafts] of ['without a thread', 'in a thread'].entries()) {
      const { own, peer } = await compare(server.url, [alone, inThreads][at]);
      const beside = (measure: keyof Load): { value: number; peer: { name: string; value: number } } => ({
        value: own[measure],
        peer: { name: 'FastAPI + XGBoost', value: peer[measure] },
      });
      bench.report({
        name: `Drafts ${drafts}, requests a second`,
        ...beside('perSecond'),
        target: { min: at === 0 ? 2 : 1, of: 'ratio' },
      });
      bench.report({
        name: `Drafts ${drafts}, p99 ms`,
        ...beside('p99Ms'),
        target: at === 0 ? { max: 25 } : undefined,
      });
    }

    await client.post('/admin/train', {
      model: 'comment-score',
      params: { maxRows: TRAINING_ROWS },
      promote: false,
    });
    const { p99Ms } = await load(server.url, alone, TRAINING_RUN_SECONDS);
    bench.report({
      name: 'Drafts without a thread while a model trains, p99 ms',
      value: p99Ms,
      target: { max: 100 },
    });
  } finally {
    memory.stop();
    await server.stop();
  }
}

/** The newest fifth of the comments, each a different request, in a random order. */
function writeDrafts(bench: Bench): { alone: string; inThreads: string } {
  const comments = readDump(bench.file('hockey/comments.ndjson.gz'));
  const start = testStart(comments);
  const rows = new Random(1).shuffle(comments.filter((row) => row.created_utc >= start && counts(row)));
  const [alone, inThreads] = ['alone', 'in-threads'].map((name) => join(bench.scratch, `${name}.jsonl`));
  writeFileSync(alone, jsonLines(rows.map(({ body, subreddit }) => ({ body, subreddit }))));
  writeFileSync(inThreads, jsonLines(rows.map(draftOf)));
  return { alone, inThreads };
}

/** The servers take turns, so that a slow spell of the machine falls on both. */
async function compare(url: string, file: string): Promise<{ own: Load; peer: Load }> {
  const peer = startProcess(PYTHON, [join(packageRoot, 'bench/peers/serve_xgboost.py')]);
  try {
    const [, peerUrl] = await peer.waitForOutput(/serving at (\S+)\n/);
    for (const server of [url, peerUrl]) await load(server, file, WARM_UP_SECONDS);
    const [ours, theirs]: Load[][] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(await load(url, file, RUN_SECONDS));
      theirs.push(await load(peerUrl, file, RUN_SECONDS));
    }
    return { own: medianLoad(ours), peer: medianLoad(theirs) };
  } finally {
    await peer.stop();
  }
}

function medianLoad(loads: Load[]): Load {
  const median = (measure: keyof Load): number =>
    percentile(
      loads.map((run) => run[measure]),
      0.5,
    );
  return { perSecond: median('perSecond'), p99Ms: median('p99Ms') };
}

async function load(url: string, file: string, seconds: number): Promise<Load> {
  const script = join(packageRoot, 'bench/harness/post-lines.lua');
  const options = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-s', script];
  const { stdout } = await promisify(execFile)('wrk', [...options, `${url}/predict/score`, '--', file]);
  const { failures, ...measured } = JSON.parse(String(stdout.trim().split('\n').at(-1)));
  if (failures > 0) throw new Error(`${failures} requests to ${url} failed`);
  return measured;
}
