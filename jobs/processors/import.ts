import { importFile } from '../../src/ingest/import-file.js';
import { processor } from '../../src/queue/processor.js';
import { importJob } from '../../src/queue/types/corpus.js';
import { readBlob } from '../../src/store/blobs/read-blob.js';

export default processor(importJob, ({ blobId, size, options }, job) =>
  importFile(job.db, readBlob(job.db, blobId), options, {
    id: job.id,
    onProgress: (bytes) => job.progress(bytes / size, `Importing ${options.filename ?? 'the upload'}`),
  }),
);
