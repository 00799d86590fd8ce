#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { Command } from 'commander';
import { importFolder } from '../import-folder.js';
import { packageVersion } from '../package-root.js';
import { describeFailure } from './describe-failure.js';
import { stopWhenNpmEnds } from './follow-npm.js';

stopWhenNpmEnds();
if (existsSync('.env')) process.loadEnvFile('.env');

const program = new Command('karmacast')
  .description('Learns from Reddit data. Settings come from the environment or from .env.')
  .version(packageVersion)
  .showHelpAfterError();

// Loading every command's dependencies would add seconds to each run.
const folder = new URL('./commands/', import.meta.url);
const commands = await importFolder<{ default(program: Command): void }>(folder, process.argv[2]);
for (const command of commands) command.default(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(`karmacast: ${describeFailure(error)}`);
  process.exitCode = 1;
}
// A client that still waits for a vanished server must not keep a finished command alive.
process.stdout.write('', () => process.exit());
