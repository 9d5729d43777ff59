// biome-ignore-all lint/suspicious/noUndeclaredEnvVars: turbo does not run this file
// The modem and the receiver, bundled by Vite with no set-up, in Chromium.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { QUIET_FLAGS } from '../lab/session.mjs';
import { copyFixture, installFromTarballs, run } from './project.mjs';

const CHROMIUM_FLAGS = [
  '--headless',
  ...QUIET_FLAGS,
  // Chromium does not start as root with its sandbox on.
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/**
 * Serves a folder on loopback, under a content policy that allows WebAssembly but no `eval`.
 * @param {string} folder
 */
async function serve(folder) {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    const body = await readFile(join(folder, pathname)).catch(() => undefined);
    response.writeHead(body === undefined ? 404 : 200, {
      'content-type': pathname.endsWith('.js') ? 'text/javascript' : 'text/html',
      'content-security-policy': "script-src 'self' 'wasm-unsafe-eval'",
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/**
 * @param {string} folder
 * @param {Map<string, string>} tarballs
 */
export async function checkBrowser(folder, tarballs) {
  copyFixture('browser', folder);
  installFromTarballs(folder, tarballs, ['dsp', 'modem', 'channel', 'detect', 'receiver'], {
    vite: '^8',
  });
  run(join(folder, 'node_modules/.bin/vite'), ['build'], folder);

  const server = await serve(join(folder, 'dist'));
  try {
    const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
    const page = `http://127.0.0.1:${port}/index.html`;
    const { stdout } = await promisify(execFile)(
      process.env.CHROMIUM ?? 'chromium',
      [...CHROMIUM_FLAGS, `--user-data-dir=${join(folder, 'profile')}`, '--dump-dom', page],
      { timeout: 120_000 },
    );
    const shown = /<output>(.*?)<\/output>/s.exec(stdout)?.[1];
    assert.equal(shown, 'simd; K 4; CRC ok; An SE-LoRa frame, sent and received in a browser');
    return shown;
  } finally {
    server.close();
  }
}
