import type { Database } from '../../src/store/database.js';
import { startKarmacast } from '../../test/support/processes.js';

const PRINT_PEAK = `process.on('exit', () => console.error('peak kB', process.resourceUsage().maxRSS))`;

/** Runs a `karmacast` command in a process of its own, and gives the most memory that it ever held. */
export async function peakMegabytesOf(db: Database, args: string[]): Promise<number> {
  const { code, stderr } = await startKarmacast(args, {
    DATABASE_URL: db.url,
    NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(PRINT_PEAK)}`,
  }).exited;
  if (code !== 0) throw new Error(`karmacast ${args.join(' ')} failed:\n${stderr}`);
  return Math.max(...Array.from(stderr.matchAll(/^peak kB (\d+)/gm), ([, peak]) => Number(peak) / 1024));
}
