import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../package-root.js';

export const WASM_PAGE_BYTES = 65_536;

const modules = new Map<string, WebAssembly.Module>();

/** What build-kernels.js compiled from assembly/. */
export function kernelModule(name: 'train' | 'predict'): WebAssembly.Module {
  const module = modules.get(name) ?? new WebAssembly.Module(readKernel(name));
  modules.set(name, module);
  return module;
}

function readKernel(name: string): Buffer<ArrayBuffer> {
  const path = join(packageRoot, 'dist', 'wasm', `${name}.wasm`);
  try {
    return readFileSync(path);
  } catch (cause) {
    throw new Error(`Cannot read ${path}. Run \`npm run build\` to compile it.`, { cause });
  }
}
