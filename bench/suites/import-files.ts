import { createReadStream } from 'node:fs';
import { importFile } from '../../src/ingest/import-file.js';
import type { Bench } from '../harness/bench.js';
import { scratchDatabase } from '../harness/databases.js';

/** The rows that each file is published as holding. */
const EXPECTED: Record<string, { comments?: number; posts?: number; activity?: number; labelRows?: number }> =
  {
    'hockey/comments.ndjson.gz': { comments: 257_755 },
    'hockey/submissions.ndjson.gz': { posts: 97 },
    'campus/comments.ndjson.gz': { comments: 73_261 },
    'campus/submissions.ndjson.gz': { posts: 8901 },
    'posts/submissions.ndjson.gz': { posts: 102_235 },
    'politics/comments.json.bz2': { comments: 1772 },
    'politics/submissions.json.bz2': { posts: 1354 },
    'politics/labeled_data.csv': { labelRows: 1775 },
    'sentiment/goemotions.csv': { labelRows: 42_588 },
    'sentiment/hockey.json': { labelRows: 5168 },
    'activity/author_subreddit_counts.csv': { activity: 334_192 },
    'formats/RC_2005-12.zst': { comments: 1075 },
    'formats/RC_2006-01.bz2': { comments: 3666 },
    'formats/RS_2006-01.bz2': { posts: 145 },
    'formats/mixed-eras-comments.json': { comments: 27 },
    'formats/mixed-eras-submissions.json': { posts: 31 },
    'formats/api-thread.json': { comments: 59, posts: 1 },
    'formats/bigquery.csv': { comments: 1000 },
    'formats/praw-pandas.csv': { posts: 100 },
    'formats/comments.parquet': { comments: 2000 },
  };

/** Imports each file with no options into an empty database, and counts what is then in the tables. */
export default async function importEveryFile(bench: Bench): Promise<void> {
  let right = 0;
  for (const [name, expected] of Object.entries(EXPECTED)) {
    const db = await scratchDatabase();
    try {
      const result = await importFile(db, createReadStream(bench.file(name)));
      const found = {
        comments: await db.prisma.comment.count(),
        posts: await db.prisma.submission.count({ where: { placeholder: false } }),
        activity: await db.prisma.activity.count(),
        labelRows: result.targets ? result.imported + result.duplicates : 0,
      };
      const matches = Object.entries(found).every(
        ([kind, count]) => count === (expected[kind as keyof typeof found] ?? 0),
      );
      if (matches && result.rejected === 0) right++;
      else console.error(name, 'should hold', expected, 'but gave', found, result);
    } finally {
      await db.close();
    }
  }
  const files = Object.keys(EXPECTED).length;
  bench.report({
    name: `Files that import with their published counts, of ${files}`,
    value: right,
    target: { min: files },
  });
}
