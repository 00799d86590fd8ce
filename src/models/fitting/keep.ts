import type { JobContext } from '../../queue/job-context.js';
import { readValue, writeValue } from '../../store/blobs/values.js';

/** Like `job.once`, for a value that is large or holds typed arrays. It is dropped when the job's flow ends. */
export async function keep<Value>(
  job: JobContext,
  key: string,
  compute: () => Promise<Value>,
): Promise<Value> {
  let fresh: { id: string; value: Value } | undefined;
  const id = await job.once(key, async () => {
    const value = await compute();
    fresh = { id: await writeValue(job.db, value, job.id), value };
    return fresh.id;
  });
  return fresh?.id === id ? fresh.value : readValue<Value>(job.db, id);
}
