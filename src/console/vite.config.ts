import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** The editor inside GraphiQL is this large, and only its own page loads it. */
const LARGEST_CHUNK_KB = 5000;

export default defineConfig({
  root: here('.'),
  base: '/console/',
  plugins: [react()],
  logLevel: 'warn',
  builder: {},
  environments: {
    client: {
      build: {
        outDir: here('../../dist/console'),
        emptyOutDir: true,
        // The content security policy allows no `data:` URLs.
        assetsInlineLimit: 0,
        chunkSizeWarningLimit: LARGEST_CHUNK_KB,
        reportCompressedSize: false,
        license: { fileName: 'assets/licenses.md' },
        rolldownOptions: {
          input: [here('index.html'), here('graphiql.html')],
          checks: { moduleLevelDirective: false, bundlerTimings: false },
        },
      },
    },
    // `karmacast report` runs this bundle in Node, so an installed package needs neither React nor Plot.
    ssr: {
      resolve: { noExternal: true, external: ['canvas'] },
      define: { 'process.env.NODE_ENV': '"production"' },
      build: {
        outDir: here('../../dist/report'),
        emptyOutDir: true,
        license: { fileName: 'licenses.md' },
        rolldownOptions: { input: here('report/render.tsx') },
      },
    },
  },
});
