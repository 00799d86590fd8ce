// Installs Karmacast in empty folders, from a tarball and from a git URL, and runs its main job in each.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { generateCorpus } from '../src/demo/corpus.js';
import { jsonLines } from '../src/demo/files.js';
import { packageRoot } from '../src/package-root.js';
import { startProcess } from '../test/support/processes.js';

const STOP_TIMEOUT_MS = 60_000;

function npm(cwd: string, ...args: string[]): void {
  execFileSync('npm', [...args, '--loglevel=error'], { cwd, stdio: ['ignore', 'inherit', 'inherit'] });
}

async function check(scratch: string, source: string): Promise<void> {
  const folder = mkdtempSync(join(scratch, 'install-'));
  npm(folder, 'install', '--prefix', '.', '--prefer-offline', '--no-audit', '--no-fund', source);
  writeFileSync(join(folder, 'comments.ndjson'), jsonLines(generateCorpus({ comments: 1000 }).comments));

  const settings = { PORT: '0', OVERLOAD_DELAY_MS: '0', HOME: folder, KARMACAST_HOME: join(folder, 'data') };
  const server = startProcess('npx', ['--no', 'karmacast', 'serve', 'comments.ndjson'], settings, folder);
  try {
    const [, url] = await server.waitForOutput(/curl (\S+)\/predict\/score/);
    const reply = await fetch(`${url}/predict/score`, { method: 'POST', body: '{"body":"Well said."}' });
    assert.deepEqual((await reply.json()).model, { name: 'comment-score', version: 1 });

    const script = (await (await fetch(url)).text()).match(/<script[^>]* src="([^"]+)"/);
    assert.ok(script, 'the console has a script');
    assert.match(String((await fetch(new URL(script[1], url))).headers.get('content-type')), /javascript/);
  } finally {
    const outlived = sleep(STOP_TIMEOUT_MS, true, { ref: false });
    assert.notEqual(await Promise.race([server.stop(), outlived]), true, 'the server stops with npx');
  }
  console.log(`Installed from ${source}: it imports, trains, predicts and serves the console.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'karmacast-package-'));
try {
  npm(packageRoot, 'pack', '--pack-destination', scratch);
  await check(scratch, join(scratch, readdirSync(scratch)[0]));
  await check(scratch, `git+${pathToFileURL(packageRoot)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
