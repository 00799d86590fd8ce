import { createHash } from 'node:crypto';
import { LRUCache } from 'lru-cache';
import type { Dataset } from '../../ml/trees/dataset.js';
import type { JobContext } from '../../queue/job-context.js';
import type { ForestPart } from '../../queue/types/fitting.js';
import { readValue, writeValue } from '../../store/blobs/values.js';
import type { Database } from '../../store/database.js';

type SharedDataset = ForestPart['data'];

/** A worker takes many parts of one flow in a row, and fetches their matrix once. */
const lastMatrix = new LRUCache<string, Float32Array>({ max: 1 });

/** Stores a dataset for child jobs. A matrix that this job has stored before is not stored again. */
export function shareDataset(
  job: JobContext,
  key: string,
  { values, ...rest }: Dataset,
): Promise<SharedDataset> {
  return job.once(`${key}: data`, async () => {
    const digest = createHash('sha256').update(values).digest('hex');
    const valuesId = await job.once(`matrix ${digest}`, () => writeValue(job.db, values, job.id));
    return { valuesId, restId: await writeValue(job.db, rest, job.id) };
  });
}

export async function fetchDataset(db: Database, { valuesId, restId }: SharedDataset): Promise<Dataset> {
  const values = lastMatrix.get(valuesId) ?? (await readValue<Float32Array>(db, valuesId));
  lastMatrix.set(valuesId, values);
  return { ...(await readValue<Omit<Dataset, 'values'>>(db, restId)), values };
}
