import { Worker } from 'node:worker_threads';
import { ExplainedError } from '../../errors.js';
import { kernelModule, WASM_PAGE_BYTES } from './kernel-module.js';

/** The exports of assembly/train/index.ts. Arrays are passed by address. */
interface TrainExports {
  reset(rows: number, trainRows: number, columns: number, threads: number): void;
  allocate(count: number, bytesEach: number): number;
  setLoss(loss: number, l2: number, shrinkage: number): void;
  setLimits(maxDepth: number, minLeafWeight: number, minGain: number, columnsPerNode: number): void;
  setInputs(isCategorical: number, targets: number, weights: number, margins: number, columns: number): void;
  allocateWorkspace(maxNodes: number, cutSampleRows: number): void;
  findCuts(values: number, rows: number, maxBins: number): void;
  binRows(values: number, rows: number, firstRow: number): void;
  countCategories(): void;
  growTree(seed: number, rowShare: number, columnCount: number): void;
  applyTree(): number;
  exportTree(queue: number, ...arrays: number[]): number;
}

interface ArrayType<Items> {
  BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): Items;
}

const MAX_MEMORY_BYTES = 2 ** 32;

/** All that a helper thread runs. It loads no module, so it starts in a few milliseconds. */
const HELPER_SOURCE = `
  const { module, memory, thread } = require('node:worker_threads').workerData;
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, memory: { outOfMemory() {} } });
  try { exports.help(thread); } catch { exports.abandonTask(); }`;

/** The collector is slow to notice shared memory, so one training's is handed to the next. */
let idleMemory: WeakRef<WebAssembly.Memory> | undefined;

/** The training kernel, with its shared memory and helper threads. */
export class TrainKernel {
  readonly exports: TrainExports;
  readonly #memory: WebAssembly.Memory;
  readonly #helpers: Worker[] = [];

  constructor() {
    this.#memory =
      idleMemory?.deref() ??
      new WebAssembly.Memory({ initial: 1, maximum: MAX_MEMORY_BYTES / WASM_PAGE_BYTES, shared: true });
    idleMemory = undefined;
    const imports = { env: { memory: this.#memory }, memory: { outOfMemory } };
    this.exports = new WebAssembly.Instance(kernelModule('train'), imports)
      .exports as unknown as TrainExports;
  }

  /** Its contents are left over from earlier use. */
  allocate<Items>(Type: ArrayType<Items>, length: number): Items {
    const address = this.exports.allocate(length, Type.BYTES_PER_ELEMENT) >>> 0;
    return new Type(this.#memory.buffer, address, length);
  }

  /** Helpers join the work as they come up. One that cannot start is only missed for its speed. */
  startHelpers(count: number): void {
    for (let thread = 1; thread <= count; thread++) {
      const workerData = { module: kernelModule('train'), memory: this.#memory, thread };
      const helper = new Worker(HELPER_SOURCE, { eval: true, execArgv: [], workerData });
      helper.on('error', (error) => process.emitWarning(`A training thread did not start: ${error.message}`));
      this.#helpers.push(helper);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.#helpers.map((helper) => helper.terminate()));
    idleMemory = new WeakRef(this.#memory);
  }
}

function outOfMemory(): never {
  throw new ExplainedError('Training needs more memory than it can get (4 GB at most). Train on fewer rows.');
}
