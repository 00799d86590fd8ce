import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

const STAMP = join(root, 'dist', '.sources');
const GENERATED = join('src', 'store', 'generated');

/** Builds dist/, unless it was built from the sources as they are now. */
export function buildIfStale() {
  const sources = hashSources();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === sources && existsSync(join(root, GENERATED)))
    return;

  console.error('Building Karmacast…');
  // A file whose source is gone would still be auto-loaded.
  for (const folder of ['src', 'jobs']) rmSync(join(root, 'dist', folder), { recursive: true, force: true });
  runNode('prisma/tools/generate.js');
  runNode('src/ml/trees/build-kernels.js');
  runNode('node_modules/typescript/bin/tsc', '--noCheck');
  runNode(
    'node_modules/vite/bin/vite.js',
    'build',
    '--config',
    'src/console/vite.config.ts',
    '--logLevel',
    'error',
  );
  chmodSync(join(root, 'dist/src/cli/main.js'), 0o755);
  writeFileSync(STAMP, sources);
}

function hashSources() {
  const hash = createHash('sha256');
  const files = ['src', 'jobs', 'prisma', 'scripts'].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)),
  );
  for (const file of ['package.json', 'tsconfig.json', ...files.sort()]) {
    if (file.startsWith(GENERATED) || statSync(join(root, file)).isDirectory()) continue;
    hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

/** Output goes to standard error, so that it never mixes with a command's own. */
function runNode(...args) {
  execFileSync(process.execPath, args, { cwd: root, stdio: ['ignore', 2, 2] });
}
