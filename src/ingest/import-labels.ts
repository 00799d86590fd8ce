import type { ImportResult } from '../queue/types/corpus.js';
import { findCommentsWithText } from '../store/corpus/find-comments-with-text.js';
import { withoutErased } from '../store/corpus/find-erased.js';
import type { Database } from '../store/database.js';
import { MAX_KEPT_REJECTIONS } from '../store/imports/record-import.js';
import { type LabelRecord, writeLabels } from '../store/labels/write-labels.js';
import { type Batch, inBatches } from './batch.js';
import type { Fields, SourceRows } from './formats/source-row.js';
import type { ImportRun, Tally } from './import-run.js';
import type { LabelLayout } from './records/label-columns.js';
import { type LabelRow, toLabelRow } from './records/to-labels.js';

/** Any label may conflict with any other, so the file is one transaction, and a rerun starts it over. */
export async function importLabels(
  db: Database,
  run: ImportRun,
  source: SourceRows,
  layout: LabelLayout,
): Promise<Partial<ImportResult>> {
  const tally: Tally = { accepted: 0, rejected: 0, skipped: 0, rejections: [] };
  let lastLine = 0;

  /** The store tells rows apart by line, and a JSON array may hold them all on one. */
  function read(fields: Fields, line: number): LabelRow | undefined {
    lastLine = Math.max(line, lastLine + 1);
    return toLabelRow(fields, lastLine, layout);
  }

  async function* records(): AsyncGenerator<LabelRecord[]> {
    for await (const batch of inBatches(source, read)) yield await toRecords(db, batch, tally);
  }

  const { imported, duplicates: _, ...report } = await writeLabels(db, records());
  // An earlier run that was killed just before it ended has counted these rows already.
  if (run.counts.read === 0) await run.commit(async () => ({ ...tally, imported, updated: 0 }));
  return report;
}

/** A row with an id and a text labels the comment if that is stored, and otherwise the text. */
async function toRecords(db: Database, batch: Batch<LabelRow>, tally: Tally): Promise<LabelRecord[]> {
  const rows = await withoutErased(db.pool, batch.items, (row) => [['comment', row.commentId]]);
  tally.accepted += rows.length;
  tally.rejected += batch.rejections.length;
  tally.skipped += batch.skipped + batch.items.length - rows.length;
  if (tally.rejections.length < MAX_KEPT_REJECTIONS) tally.rejections.push(...batch.rejections);
  const stored = await findCommentsWithText(
    db.pool,
    rows.flatMap(({ commentId, body }) => (commentId && body ? [commentId] : [])),
  );
  return rows.flatMap(({ line, commentId, body, labels }) => {
    const subject = commentId && (!body || stored.has(commentId)) ? { commentId } : { text: body as string };
    return labels.map((label) => ({ line, ...subject, ...label }));
  });
}
