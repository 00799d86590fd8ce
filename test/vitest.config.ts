import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vitest/config';

const root = fileURLToPath(new URL('..', import.meta.url));

/** Tests import from src/ but run the build, because its worker threads and processes need no loader. */
const runTheBuild: Plugin = {
  name: 'run-the-build',
  enforce: 'pre',
  resolveId(id, importer) {
    if (!importer || !id.startsWith('.')) return undefined;
    const source = relative(root, resolve(dirname(importer), id));
    const built = join(root, 'dist', source);
    return /^(src|jobs)\b/.test(source) && existsSync(built) ? built : undefined;
  },
};

export default defineConfig({
  root,
  plugins: [runTheBuild],
  // Mercurius requires graphql's CommonJS build, and two copies of graphql reject each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    server: { deps: { external: [/\/dist\/(src|jobs)\//] } },
    globalSetup: 'test/support/global-setup.ts',
    // The default leaves a core idle, though these tests often wait for Postgres and for other processes.
    maxWorkers: Math.min(availableParallelism(), 6),
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
