import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('..', import.meta.url)),
  // Mercurius requires graphql's CommonJS build, and two copies of graphql reject each other's types.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    execArgv: ['--import', new URL('./support/load-typescript.js', import.meta.url).href],
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
