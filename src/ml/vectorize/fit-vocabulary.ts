import { tokenize } from '../../text/tokens.js';
import { rowCount, type SparseMatrix, withRoom } from '../linear/sparse.js';
import { HashIndex } from './hash-index.js';
import { type NgramShape, Ngrams } from './ngrams.js';
import { inverseDocumentFrequency, type Weighting, weighCounts } from './weighting.js';

export interface VocabularyOptions extends NgramShape {
  weighting: Weighting;
  /** N-grams in fewer texts than this are left out. */
  minDocuments: number;
  /** Only this many of the commonest n-grams are kept. */
  maxColumns: number;
}

/** N-grams are kept as 32-bit hashes, never as strings. The commonest come first, to share cache lines. */
export interface Vocabulary extends NgramShape {
  weighting: Weighting;
  hashes: Int32Array;
  idf: Float32Array;
}

/** Learns the n-grams of `texts`, and gives their matrix too, as that saves reading them again. */
export function fitVocabulary(
  texts: Iterable<string>,
  options: VocabularyOptions,
): { vocabulary: Vocabulary; matrix: SparseMatrix } {
  const { counts, hashes } = countNgrams(texts, options);
  const documents = new Int32Array(counts.columns);
  for (let entry = 0; entry < counts.indices.length; entry++) documents[counts.indices[entry]]++;
  const kept = documents
    .map((_, ngram) => ngram)
    .filter((ngram) => documents[ngram] >= options.minDocuments)
    .sort((a, b) => documents[b] - documents[a] || a - b)
    .subarray(0, options.maxColumns);
  const { unit, minSize, maxSize, weighting } = options;
  const vocabulary: Vocabulary = {
    unit,
    minSize,
    maxSize,
    weighting,
    hashes: kept.map((ngram) => hashes[ngram]),
    idf: Float32Array.from(kept, (ngram) => inverseDocumentFrequency(documents[ngram], rowCount(counts))),
  };
  const matrix = keepColumns(counts, kept);
  for (let row = 0; row < rowCount(matrix); row++) {
    weighCounts(vocabulary, matrix.indices, matrix.values, matrix.rowStarts[row], matrix.rowStarts[row + 1]);
  }
  return { vocabulary, matrix };
}

/** A column for every n-gram seen, holding its count in each text. */
function countNgrams(
  texts: Iterable<string>,
  shape: NgramShape,
): { counts: SparseMatrix; hashes: Int32Array } {
  const ngrams = new Ngrams(shape);
  const index = new HashIndex();
  const rowStarts = [0];
  let indices = new Int32Array(0);
  let values = new Float32Array(0);
  /** For each n-gram, one past its latest entry. */
  let latestEnds = new Int32Array(0);
  let entries = 0;
  for (const text of texts) {
    const { hashes, count } = ngrams.read(tokenize(text));
    indices = withRoom(indices, entries + count);
    values = withRoom(values, entries + count);
    latestEnds = withRoom(latestEnds, index.size + count);
    const rowStart = entries;
    for (let position = 0; position < count; position++) {
      const column = index.add(hashes[position]);
      if (latestEnds[column] <= rowStart) {
        indices[entries++] = column;
        latestEnds[column] = entries;
      }
      values[latestEnds[column] - 1]++;
    }
    rowStarts.push(entries);
  }
  const counts = {
    rowStarts: Int32Array.from(rowStarts),
    indices: indices.subarray(0, entries),
    values: values.subarray(0, entries),
    columns: index.size,
  };
  return { counts, hashes: index.hashes };
}

/** Renumbers the columns in the order of `kept` and drops the rest. Overwrites `matrix`. */
function keepColumns({ rowStarts, indices, values, columns }: SparseMatrix, kept: Int32Array): SparseMatrix {
  const renumbered = new Int32Array(columns).fill(-1);
  for (let column = 0; column < kept.length; column++) renumbered[kept[column]] = column;
  let written = 0;
  for (let row = 1, entry = 0; row < rowStarts.length; row++) {
    for (; entry < rowStarts[row]; entry++) {
      const column = renumbered[indices[entry]];
      if (column < 0) continue;
      indices[written] = column;
      values[written++] = values[entry];
    }
    rowStarts[row] = written;
  }
  return {
    rowStarts,
    indices: indices.slice(0, written),
    values: values.slice(0, written),
    columns: kept.length,
  };
}
