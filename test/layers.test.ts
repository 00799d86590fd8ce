import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '../src/package-root.js';

const read = (path) => readFileSync(join(packageRoot, path), 'utf8');
const layers = [...read('docs/architecture.md').matchAll(/^\| `src\/(\w+)` +\|/gm)].map(([, name]) => name);
/** -1 for the files directly in src, which every layer may import. */
const layerOf = (path) => layers.indexOf(path.split('/')[1]);

test('a folder of src imports only from those above it in docs/architecture.md', () => {
  const entries = readdirSync(join(packageRoot, 'src'), { withFileTypes: true });
  expect(entries.filter((entry) => entry.isDirectory()).map(({ name }) => name)).toEqual(layers.toSorted());

  const files = readdirSync(join(packageRoot, 'src'), { recursive: true }).map((name) => join('src', name));
  const upward = files
    .filter((file) => /\.tsx?$/.test(file))
    .flatMap((file) =>
      [...read(file).matchAll(/from '(\.[^']+)'/g)].map(([, path]) => [file, join(dirname(file), path)]),
    )
    .filter(([file, imported]) => layerOf(imported) > layerOf(file));
  expect(upward).toEqual([]);
});
