import { ExplainedError, messageOf } from '../../errors.js';
import { readValue } from '../../store/blobs/values.js';
import type { Database } from '../../store/database.js';
import { isOutage } from '../../store/is-outage.js';
import type { LoadedModel, ModelKind, ModelVersion } from './model-kind.js';

export class DamagedModelError extends ExplainedError {
  override readonly code = 'damaged-model';
}

export async function loadModel<Model>(
  db: Database,
  kind: ModelKind<Model>,
  version: ModelVersion,
): Promise<LoadedModel<Model>> {
  const title = `Version ${version.version} of ${version.name}`;
  if (version.formatVersion > kind.formatVersion) {
    throw new DamagedModelError(`${title} was trained by a newer Karmacast. Upgrade to use it.`);
  }
  try {
    const model = kind.load(await readValue<never>(db, version.payloadId), version);
    return { model, version, ref: { name: version.name, version: version.version } };
  } catch (cause) {
    if (isOutage(cause)) throw cause;
    throw new DamagedModelError(`${title} cannot be loaded. ${messageOf(cause)}`, { cause });
  }
}
