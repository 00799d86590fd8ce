import { asyncBufferFromFile, parquetMetadataAsync, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { messageOf } from '../../errors.js';
import { DamagedFileError } from '../faults.js';
import { isKnownName } from '../records/field-names.js';
import type { SourceRow } from './source-row.js';

/** Bounds memory when a writer has put millions of rows in one row group. */
const ROWS_PER_READ = 250_000;
const ROWS_PER_RUN = 1000;
/** In a table wider than this, an unknown column is Reddit's metadata and not a label, so it is not decoded. */
const WIDE_TABLE_COLUMNS = 40;

export async function* readParquet(path: string): AsyncGenerator<SourceRow[]> {
  try {
    const file = await asyncBufferFromFile(path);
    const metadata = await parquetMetadataAsync(file);
    const names = parquetSchema(metadata).children.map((column) => column.element.name);
    const columns = names.filter(
      (name) => names.length <= WIDE_TABLE_COLUMNS || isKnownName(name) || /label/i.test(name),
    );
    let groupEnd = 0;
    let rowStart = 0;
    for (const group of metadata.row_groups) {
      groupEnd += Number(group.num_rows);
      while (rowStart < groupEnd) {
        const rowEnd = Math.min(groupEnd, rowStart + ROWS_PER_READ);
        const records = await parquetReadObjects({ file, metadata, compressors, columns, rowStart, rowEnd });
        for (let start = 0; start < records.length; start += ROWS_PER_RUN) {
          const firstLine = rowStart + start + 1;
          yield records
            .slice(start, start + ROWS_PER_RUN)
            .map((fields, index) => ({ line: firstLine + index, fields }));
        }
        rowStart = rowEnd;
      }
    }
  } catch (cause) {
    throw new DamagedFileError(`The Parquet data is cut off or corrupt (${messageOf(cause)})`, { cause });
  }
}
