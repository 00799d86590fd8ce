import { NotFoundError } from '../../errors.js';
import type { Database } from '../database.js';
import { labelledText, textLabelId } from './write-labels.js';

/** A label is on a comment or on a text. The other of the two is null. */
export interface LabelKey {
  target: string;
  commentId: string | null;
  text: string | null;
}

export interface StoredLabel extends LabelKey {
  value: number;
  corrected: boolean;
  updatedAt: Date;
}

/** Writes one label, which no import will replace. */
export async function correctLabel(
  db: Database,
  { target, commentId, text }: LabelKey,
  value: number,
): Promise<StoredLabel> {
  const update = { value, corrected: true, updatedAt: new Date() };
  if (commentId !== null) {
    const key = { commentId, target };
    await db.prisma.label.upsert({ where: { commentId_target: key }, create: { ...key, ...update }, update });
    return { ...key, text: null, ...update };
  }
  const cleaned = labelledText(text ?? '');
  const key = { id: textLabelId(cleaned), target };
  await db.prisma.textLabel.upsert({
    where: { id_target: key },
    create: { ...key, text: cleaned, ...update },
    update,
  });
  return { target, commentId, text: cleaned, ...update };
}

export async function deleteLabel(db: Database, { target, commentId, text }: LabelKey): Promise<void> {
  const { count } =
    commentId === null
      ? await db.prisma.textLabel.deleteMany({ where: { id: textLabelId(labelledText(text ?? '')), target } })
      : await db.prisma.label.deleteMany({ where: { commentId, target } });
  if (count === 0)
    throw new NotFoundError(`That ${commentId === null ? 'text' : 'comment'} has no label for "${target}".`);
}
