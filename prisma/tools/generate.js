import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const cli = createRequire(import.meta.url).resolve('prisma/build/index.js');

execFileSync(
  process.execPath,
  [cli, 'generate', '--no-hints', '--schema', fileURLToPath(new URL('..', import.meta.url))],
  {
    stdio: ['ignore', 'ignore', 'inherit'],
    // Generating needs no engine, but the CLI downloads one unless this names some program.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  },
);
