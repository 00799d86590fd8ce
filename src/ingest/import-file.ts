import { randomUUID } from 'node:crypto';
import type { ImportOptions, ImportResult } from '../queue/types/corpus.js';
import type { Database } from '../store/database.js';
import { listRejections } from '../store/imports/find-imports.js';
import { DamagedFileError, UnusableFileError } from './faults.js';
import { createFilter } from './filter.js';
import { readRows } from './formats/read-rows.js';
import { isRecordRow, type SourceRow, type SourceRows } from './formats/source-row.js';
import { importLabels } from './import-labels.js';
import { importReadings, recordOptionsOf } from './import-readings.js';
import { ImportRun } from './import-run.js';
import { peek } from './peek.js';
import { findLabelLayout } from './records/label-columns.js';

/** The first rows decide whether a file holds labels, and which way round its dates are. */
const SAMPLE_ROWS = 2000;

export interface ImportHooks {
  /** A second call with the same id and bytes goes on from where the first stopped. */
  id?: string;
  /** Called often, with the bytes taken from the source and the rows found in them so far. */
  onProgress?(bytes: number, rows: number): void;
}

/** Imports one file of any supported kind. If it throws, the rows before the fault are stored. */
export async function importFile(
  db: Database,
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: ImportOptions = {},
  { id = randomUUID(), onProgress }: ImportHooks = {},
): Promise<ImportResult> {
  const ending = new AbortController();
  const position = new Position(onProgress);
  const filter = createFilter(options);
  try {
    return await ImportRun.record(db, { id, source: options.filename ?? 'upload' }, async (run) => {
      const context = {
        encoding: options.encoding,
        rulesOut: filter?.rulesOut,
        warn: run.warn,
        signal: ending.signal,
      };
      const { head, all } = await peek(
        position.followRows(readRows(position.followBytes(bytes), context)),
        SAMPLE_ROWS,
      );
      const sample = head
        .flat()
        .slice(0, SAMPLE_ROWS)
        .filter(isRecordRow)
        .map(({ fields }) => fields);
      const layout = findLabelLayout(sample, options, run.warn);
      if (layout && filter) run.warn('Filters do not apply to labels.');
      const details = layout
        ? await importLabels(db, run, all, layout)
        : await importReadings(run, all, recordOptionsOf(options, sample), filter);
      if (position.damage) throw position.explainDamage(run.counts.imported + run.counts.duplicates);
      await checkUsable(db, run);
      return details;
    });
  } finally {
    ending.abort();
  }
}

async function checkUsable(db: Database, run: ImportRun): Promise<void> {
  const { read, rejected, skipped } = run.counts;
  if (read === 0) throw new UnusableFileError('The file holds no rows.');
  if (rejected === read) {
    const [first] = (await listRejections(db, run.id, 1)).items;
    throw new UnusableFileError(`No row is usable (${read} read). Line ${first.line}: ${first.reason}`);
  }
  if (skipped > 0 && rejected + skipped === read) {
    run.warn('Nothing was imported: the rows were left out by a filter or an erasure, or had no labels.');
  }
}

/** How far the reading has come, for progress and to say where a file is damaged. */
class Position {
  damage: DamagedFileError | undefined;
  readonly #onProgress: ImportHooks['onProgress'];
  #bytes = 0;
  #rows = 0;
  #line = 0;

  constructor(onProgress: ImportHooks['onProgress']) {
    this.#onProgress = onProgress;
  }

  async *followBytes(source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of source) {
      this.#bytes += chunk.length;
      yield chunk;
    }
  }

  /** Ends quietly at damage, so that the rows before it are written first. */
  async *followRows(source: SourceRows): AsyncGenerator<SourceRow[]> {
    try {
      for await (const rows of source) {
        this.#rows += rows.length;
        for (const row of rows) this.#line = 'line' in row ? row.line : this.#line + 1;
        this.#onProgress?.(this.#bytes, this.#rows);
        yield rows;
      }
    } catch (error) {
      if (!(error instanceof DamagedFileError)) throw error;
      this.damage = error;
    }
  }

  explainDamage(keptRows: number): DamagedFileError {
    const place = this.#rows === 0 ? 'before the first row' : `after line ${this.#line}`;
    const kept =
      keptRows > 0
        ? ` The good rows before that are kept (${keptRows}); a whole copy will add the rest.`
        : '';
    return new DamagedFileError(
      `${this.damage?.message}. Reading stopped ${place}, within the file's first ${this.#bytes} bytes.${kept}`,
      { cause: this.damage },
    );
  }
}
