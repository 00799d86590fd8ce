export interface MergeableRow {
  id: string;
  retrievedAt: number | null;
}

export interface WritePlan<Row> {
  fresh: Row[];
  /** Stored rows as they should now be. Those that would not change are left out. */
  changed: Row[];
}

/** Reduces a batch to one row an id, merged with what is stored. */
export function planWrites<Row extends MergeableRow>(incoming: Row[], stored: Row[]): WritePlan<Row> {
  const before = new Map(stored.map((row) => [row.id, row]));
  const after = new Map<string, Row>();
  for (const row of incoming) {
    const known = after.get(row.id) ?? before.get(row.id);
    after.set(row.id, known ? mergeRows(known, row) : row);
  }
  const plan: WritePlan<Row> = { fresh: [], changed: [] };
  for (const row of after.values()) {
    const old = before.get(row.id);
    if (!old) plan.fresh.push(row);
    else if (differ(old, row)) plan.changed.push(row);
  }
  return plan;
}

/** The later reading wins, and a null never replaces a value. Without two times, arrival decides. */
function mergeRows<Row extends MergeableRow>(known: Row, arriving: Row): Row {
  const isStale =
    known.retrievedAt !== null && arriving.retrievedAt !== null && arriving.retrievedAt < known.retrievedAt;
  const [earlier, later] = isStale ? [arriving, known] : [known, arriving];
  const merged = { ...later };
  for (const field in merged) merged[field] ??= earlier[field];
  return merged;
}

function differ<Row>(one: Row, other: Row): boolean {
  for (const field in one) if (one[field] !== other[field]) return true;
  return false;
}
