import type { RunSql } from '../browse/within-time-limit.js';
import { Prisma } from '../generated/client.js';

export interface ReportedVersion {
  target: string;
  id: number;
  version: number;
  liveId: number;
  liveVersion: number;
}

/** For each target with a model: the last version to score everything, or the live one if none has yet. */
const REPORTED_VERSIONS_SQL = Prisma.sql`
  SELECT l.target, reported.id, reported.version, live.id AS "liveId", live.version AS "liveVersion"
  FROM live_models l
  JOIN model_versions live ON live.id = l.version_id
  LEFT JOIN reported_versions r ON r.target = l.target
  JOIN model_versions reported ON reported.id = coalesce(r.version_id, l.version_id)
  WHERE l.name = 'sentiment' ORDER BY l.target`;

export function findReported(run: RunSql): Promise<ReportedVersion[]> {
  return run<ReportedVersion>(REPORTED_VERSIONS_SQL);
}
