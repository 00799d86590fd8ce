import type { CopyValue } from '../copy-encoder.js';

/** SQL that reads a time column as epoch milliseconds, which are cheaper than dates to parse and compare. */
export function epochMs(column: string): string {
  return `(extract(epoch FROM ${column}) * 1000)::float8`;
}

export function toDate(epochMilliseconds: number | null): Date | null {
  return epochMilliseconds === null ? null : new Date(epochMilliseconds);
}

/** Rows as the JSON that `json_populate_recordset` takes. */
export function toRecordset(columns: readonly string[], rows: CopyValue[][]): string {
  return JSON.stringify(
    rows.map((values) => Object.fromEntries(columns.map((column, index) => [column, values[index]]))),
  );
}

/** How many of a batch's rows were new, and how many stored rows it changed. */
export interface WriteCounts {
  imported: number;
  updated: number;
}
