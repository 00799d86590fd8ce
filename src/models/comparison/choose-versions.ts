import { NotFoundError } from '../../errors.js';
import type { Database } from '../../store/database.js';
import { findLiveVersion, getVersion, listVersions } from '../../store/models/find-versions.js';

const NEWEST_BY_DEFAULT = 3;

/** Ascending, and each once. Refuses a version that does not exist before a job is made. */
export async function chooseVersions(
  db: Database,
  name: string,
  asked: number[] | undefined,
): Promise<number[]> {
  const versions = asked
    ? await Promise.all(asked.map((version) => getVersion(db, name, version)))
    : [await findLiveVersion(db, name), ...(await listVersions(db, name)).slice(0, NEWEST_BY_DEFAULT)];
  const numbers = new Set(versions.flatMap((found) => found?.version ?? []));
  if (numbers.size === 0)
    throw new NotFoundError(`${name} has no version yet. Train one with POST /admin/train.`);
  return [...numbers].sort((a, b) => a - b);
}
