/**
 * - `tfidf` is (1 + log count) × idf, scaled to unit length for each text.
 * - `additive` is count × idf ÷ √(Σ count × idf²). Both sums add up token by token, which `dotProducts` exploits.
 * - `binary` is 1 for presence.
 */
export type Weighting = 'tfidf' | 'additive' | 'binary';

export function inverseDocumentFrequency(documentsWithTerm: number, documents: number): number {
  return Math.log((1 + documents) / (1 + documentsWithTerm)) + 1;
}

/** Turns the counts in one row's span of `values` into weights, in place. */
export function weighCounts(
  { weighting, idf }: { weighting: Weighting; idf: Float32Array },
  indices: Int32Array,
  values: Float32Array,
  start: number,
  end: number,
): void {
  if (weighting === 'binary') {
    for (let entry = start; entry < end; entry++) values[entry] = 1;
    return;
  }
  const isAdditive = weighting === 'additive';
  let squares = 0;
  for (let entry = start; entry < end; entry++) {
    const count = values[entry];
    const rarity = idf[indices[entry]];
    const value = (count === 1 || isAdditive ? count : 1 + Math.log(count)) * rarity;
    values[entry] = value;
    squares += value * (isAdditive ? rarity : value);
  }
  const scale = 1 / Math.sqrt(squares);
  for (let entry = start; entry < end; entry++) values[entry] *= scale;
}
