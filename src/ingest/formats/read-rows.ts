import { basename } from 'node:path/posix';
import { decodeText } from '../bytes/decode-text.js';
import { decompress } from '../bytes/decompress.js';
import { markedEncoding } from '../bytes/encodings.js';
import type { Bytes } from '../bytes/programs.js';
import { withTemporaryFile } from '../bytes/spool.js';
import { listZip, readZipMember } from '../bytes/zip.js';
import { UnusableFileError } from '../faults.js';
import { MAX_COMPRESSION_LAYERS, MAX_WORKBOOK_BYTES } from '../limits.js';
import { peek } from '../peek.js';
import { readTextRows } from './read-text-rows.js';
import type { ReadContext, SourceRow } from './source-row.js';
import { readTable } from './table.js';

const SIGNATURE_BYTES = 512;
/** The files of Reddit's own account export that hold comments and posts. */
const ACCOUNT_EXPORT_FILES = ['posts.csv', 'comments.csv'];

/** Formats that we know and do not read, by their first bytes, with what to do instead. */
const REFUSED: [signature: RegExp, advice: string][] = [
  [/^SQLite format 3/, 'an SQLite database. Export its table as CSV, with `sqlite3 -header -csv`'],
  [/^\xd0\xcf.\xe0/, 'an old or password-protected Office file. Save it as xlsx or CSV'],
  [
    /^(?:7z\xbc\xaf|Rar!|.{257}ustar[^ -~]|.{257}ustar {2}\0)/s,
    'an archive of several files. Unpack it, and import the folder',
  ],
  [/^\x80[^ -~]/, 'a Python pickle. Save the table with `to_parquet` or `to_csv`'],
  [/^%PDF-/, 'a PDF'],
];

/** The records of any supported file, recognised by its content. */
export async function* readRows(bytes: Bytes, context: ReadContext, layers = 0): AsyncGenerator<SourceRow[]> {
  if (layers > MAX_COMPRESSION_LAYERS) {
    throw new UnusableFileError(`The file is compressed more than ${MAX_COMPRESSION_LAYERS} times over.`);
  }
  const { head: chunks, all } = await peek(bytes, SIGNATURE_BYTES);
  const head = Buffer.concat(chunks).subarray(0, SIGNATURE_BYTES);
  const unpacked = decompress(head, all, context.signal);
  if (unpacked) return yield* readRows(unpacked, context, layers + 1);

  const signature = head.toString('latin1');
  if (signature.startsWith('PAR1')) {
    // Loaded on demand, like the workbook reader, to keep the usual import quick to start.
    const { readParquet } = await import('./parquet.js');
    return yield* withTemporaryFile(all, readParquet, context.signal);
  }
  if (signature.startsWith('PK\x03\x04')) {
    return yield* withTemporaryFile(all, (path) => readZip(path, context, layers), context.signal);
  }
  const refused = REFUSED.find(([pattern]) => pattern.test(signature));
  if (refused) throw new UnusableFileError(`The file is ${refused[1]}.`);
  yield* readTextRows(decodeText(all, markedEncoding(head) ?? context.encoding, context.warn), context);
}

async function* readZip(path: string, context: ReadContext, layers: number): AsyncGenerator<SourceRow[]> {
  const members = await listZip(path, context.signal);
  if (members.some(({ name }) => name === 'xl/workbook.xml')) {
    if (members.reduce((sum, { size }) => sum + size, 0) > MAX_WORKBOOK_BYTES) {
      throw new UnusableFileError(
        `The workbook unpacks to over ${MAX_WORKBOOK_BYTES / 2 ** 20} MiB. Save it as CSV.`,
      );
    }
    const { readWorkbookCells } = await import('./workbook.js');
    return yield* readTable(readWorkbookCells(path, context.warn));
  }
  if (members.some(({ name }) => name === 'content.xml')) {
    throw new UnusableFileError('The file is an OpenDocument file. Save it as xlsx or CSV.');
  }
  const isAccountExport = members.some(({ name }) => basename(name) === 'comment_headers.csv');
  const wanted = isAccountExport
    ? members.filter(({ name }) => ACCOUNT_EXPORT_FILES.includes(basename(name)))
    : members;
  if (!isAccountExport && wanted.length !== 1) {
    throw new UnusableFileError(`The zip holds ${wanted.length} files. Unpack it, and import the folder.`);
  }
  for (const member of wanted)
    yield* readRows(readZipMember(path, member, context.signal), context, layers + 1);
}
