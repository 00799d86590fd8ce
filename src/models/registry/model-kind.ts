import type { ModelName } from '../../queue/types/training.js';
import type { Database } from '../../store/database.js';
import type { ModelVersion } from '../../store/generated/client.js';

export type { ModelVersion };

/** How one kind of stored model becomes something that answers requests. */
export interface ModelKind<Model = unknown> {
  name: ModelName;
  /** Raise it when the payload's shape or meaning changes, and keep `load` reading the earlier ones. */
  formatVersion: number;
  /** Takes what the trainer returned as `payload`. It runs on the API's event loop, so it must be quick. */
  load(payload: never, version: ModelVersion): Model;
  /** Runs whenever a version goes live, by training, promotion or rollback. It may run twice. */
  onPromoted?(db: Database, version: ModelVersion): Promise<unknown>;
}

export interface LoadedModel<Model = unknown> {
  model: Model;
  version: ModelVersion;
  /** The `model` field of a reply. */
  ref: { name: string; version: number };
}
