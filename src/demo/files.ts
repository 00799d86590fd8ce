import { csvTable } from '../text/csv.js';
import type { Corpus } from './records.js';

export interface CorpusFile {
  name: string;
  kind: keyof Corpus;
  bytes: Buffer;
}

/** The corpus as the four files that a user would import. */
export function corpusFiles({ submissions, comments, labels, activity }: Corpus): CorpusFile[] {
  return [
    { name: 'demo-submissions.jsonl', kind: 'submissions', bytes: jsonLines(submissions) },
    { name: 'demo-comments.jsonl', kind: 'comments', bytes: jsonLines(comments) },
    { name: 'demo-labels.csv', kind: 'labels', bytes: csv(labels) },
    { name: 'demo-activity.csv', kind: 'activity', bytes: csv(activity) },
  ];
}

export function jsonLines(records: object[]): Buffer {
  return Buffer.from(records.map((record) => `${JSON.stringify(record)}\n`).join(''));
}

function csv(rows: object[]): Buffer {
  return Buffer.from(csvTable(Object.keys(rows[0] ?? {}), rows.map(Object.values)));
}
