import type { Command } from 'commander';
import { demoConfig, readConfig } from '../../config.js';
import { generateCorpus } from '../../demo/corpus.js';
import { corpusFiles } from '../../demo/files.js';
import { importFile } from '../../ingest/import-file.js';
import { TRAINERS } from '../../models/catalog.js';
import { markAsSynthetic } from '../../store/settings/installation.js';
import { printBanner, printExample } from '../banner.js';
import { runServer } from '../run-server.js';
import { printTraining, runTraining } from '../run-training.js';
import { type Session, withStore } from '../with-store.js';

export default function demoCommand(program: Command): void {
  program
    .command('demo')
    .description('serve a synthetic corpus, kept apart from real data')
    .action(() => withStore(serveDemo, { config: demoConfig(readConfig(process.env)), drains: true }));
}

async function serveDemo(session: Session): Promise<void> {
  await markAsSynthetic(session.db);
  await runServer(session, {
    workers: true,
    async onReady(url, services): Promise<void> {
      printBanner(url, services);
      const served = new Set(services.models.all().map(({ ref }) => ref.name));
      if (served.size < TRAINERS.length) {
        console.log('Generating and importing a synthetic corpus…');
        for (const { name, bytes } of corpusFiles(generateCorpus({}))) {
          await importFile(session.db, [bytes], { filename: name });
        }
        const result = await runTraining(session, {});
        if (!result) return;
        printTraining(result);
      }
      await printExample(url, services);
    },
  });
}
