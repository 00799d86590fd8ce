import type { ImportResult } from '../queue/types/corpus.js';
import type { Database } from '../store/database.js';
import { listRejections } from '../store/imports/find-imports.js';

const REJECTIONS_SHOWN = 5;

export async function printImport(db: Database, source: string, result: ImportResult): Promise<void> {
  const { read, imported, duplicates, updated, rejected, skipped, targets, conflicts } = result;
  const counts = [
    `${count(read)} read`,
    `${count(imported)} imported`,
    `${count(duplicates)} duplicate${duplicates === 1 ? '' : 's'}${updated > 0 ? ` (${count(updated)} updated)` : ''}`,
    `${count(rejected)} rejected`,
    ...(skipped > 0 ? [`${count(skipped)} skipped`] : []),
  ];
  const notes = [...result.warnings];
  if (targets) notes.unshift(`Labels for ${targets.join(', ')}.`);
  if (conflicts) notes.push(`Conflicting labels: ${count(conflicts)}. ${result.conflictRule}`);
  if (rejected > 0) {
    const { items, nextCursor } = await listRejections(db, result.importId, REJECTIONS_SHOWN);
    notes.push(...items.map(({ line, reason }) => `Line ${line}: ${reason}`));
    if (nextCursor) notes.push(`The rest are at GET /admin/imports/${result.importId}/rejections`);
  }
  console.log(`${source}: ${counts.join(', ')}`);
  // Notes quote the file, whose control characters must not reach the terminal.
  for (const note of notes) console.log(`  ${note.replace(/\p{Cc}/gu, ' ')}`);
}

function count(number: number): string {
  return number.toLocaleString('en');
}
