// Compiles assembly/ to dist/wasm/, unless that was built from these very sources.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const sources = fileURLToPath(new URL('assembly', import.meta.url));
const output = fileURLToPath(new URL('../../../dist/wasm', import.meta.url));

const COMMON_FLAGS =
  '-O3 --debug --runtime stub --noAssert --use abort= --enable simd --importMemory --noExportMemory';
const KERNELS = {
  train: 'train/index.ts --enable threads --sharedMemory --initialMemory 1 --maximumMemory 65536',
  predict: 'predict.ts',
};

function fingerprint() {
  const hash = createHash('sha256').update(readFileSync(script));
  const names = readdirSync(sources, { recursive: true }).filter((name) => name.endsWith('.ts'));
  for (const name of names.sort()) hash.update(name).update(readFileSync(join(sources, name)));
  return hash.digest('hex');
}

/** A process that is loading the old file never sees half of the new one. */
function replaceFile(path, contents) {
  writeFileSync(`${path}.${process.pid}`, contents);
  renameSync(`${path}.${process.pid}`, path);
}

async function compile(name) {
  const { main } = await import('assemblyscript/asc');
  const flags = `${KERNELS[name]} ${COMMON_FLAGS} --outFile ${name}.wasm`.split(' ');
  const { error } = await main([...flags, '--baseDir', sources], {
    stderr: process.stderr,
    writeFile: (file, contents) => replaceFile(join(output, file), contents),
  });
  if (error) throw new Error(`The ${name} kernel did not compile`, { cause: error });
}

const stamp = join(output, 'sources.sha256');
const wanted = fingerprint();
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  mkdirSync(output, { recursive: true });
  for (const name of Object.keys(KERNELS)) await compile(name);
  replaceFile(stamp, wanted);
}
