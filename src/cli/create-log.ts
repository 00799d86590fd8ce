import { type Logger, pino } from 'pino';
import pretty from 'pino-pretty';
import type { Config } from '../config.js';

/** JSON lines, or readable ones on a terminal. They go to standard error, which leaves results alone. */
export function createLog({ logLevel: level }: Config): Logger {
  const readable = { destination: process.stderr, ignore: 'pid,hostname', singleLine: true };
  return pino({ level }, process.stderr.isTTY ? pretty(readable) : process.stderr);
}
