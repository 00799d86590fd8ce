import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const codeRoot = dirname(dirname(fileURLToPath(import.meta.url)));

/** The folder that holds package.json, whether this runs from source or from dist/. */
export const packageRoot: string = basename(codeRoot) === 'dist' ? dirname(codeRoot) : codeRoot;

export const packageVersion: string = JSON.parse(
  readFileSync(join(packageRoot, 'package.json'), 'utf8'),
).version;
