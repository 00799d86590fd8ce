// Runs on a bare clone, so it is plain JavaScript that imports only Node.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale, root } from './build.js';

function lockedPackages(lockFile) {
  const path = join(root, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

const installed = lockedPackages('node_modules/.package-lock.json');
const isCurrent = Object.entries(lockedPackages('package-lock.json')).every(
  ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
);

if (!isCurrent) {
  console.error('Installing dependencies…');
  // No dependency needs its install script, and Prisma's would download an engine that we never use.
  execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund --loglevel=error', {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
}
buildIfStale();
