import { defineConfig, type Plugin } from 'vite';

/**
 * The page may load its own files, and can send nothing anywhere. Workers start from blobs, since
 * only those inherit a page's policy, and a static host sends none of its own.
 */
const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self' blob:",
  "style-src 'self'",
  "img-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** The development server needs a socket and inline styles, so only a build has the policy. */
const contentPolicy: Plugin = {
  name: 'content-policy',
  apply: 'build',
  transformIndexHtml: () => [
    { tag: 'meta', attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_POLICY } },
  ],
};

const WORKER_ENTRY = 'src/workers/entry.ts';

/**
 * Builds the workers' code with the page's, and gives its address as `virtual:worker-url`. Vite's own
 * `?worker` builds it apart, which repeats what they share, and leaves its licences out of the list.
 */
const workerUrl: Plugin = {
  name: 'worker-url',
  resolveId: { filter: { id: /^virtual:worker-url$/ }, handler: (id) => `\0${id}` },
  load: {
    filter: { id: /^\0virtual:worker-url$/ },
    handler() {
      if (this.environment.mode === 'dev') return `export default '/${WORKER_ENTRY}';`;
      const chunk = this.emitFile({ type: 'chunk', id: WORKER_ENTRY, name: 'worker' });
      return `export default import.meta.ROLLUP_FILE_URL_${chunk};`;
    },
  },
};

export default defineConfig({
  base: './',
  plugins: [contentPolicy, workerUrl],
  resolve: { alias: { ndarray: '/src/workers/ndarray.ts' } },
  build: {
    // pnpm packs the workspace's licence only if no file has that word in its name.
    license: { fileName: 'notices.txt' },
    // Preloading needs a document, which a worker has not.
    modulePreload: false,
    reportCompressedSize: false,
  },
});
