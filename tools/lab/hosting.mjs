import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { ROOT } from '../workspace.mjs';
import { openTab, waitForPictures } from './session.mjs';

/** @import { Page } from 'playwright-core' */
/** @import { Visit } from './visit.mjs' */

const TRY_MS = 100;
const MAX_TRIES = 300;
const SUB_PATH = '/some/where/';

/** @type {Record<string, string>} */
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

/**
 * Runs in the page or in a worker, and names what the content policy let through. The driver's own
 * call is exempt from the ban on `eval`, so the trial waits for a turn of its own.
 * @param {string} url
 */
async function tryWhatIsForbidden(url) {
  await new Promise((resolve) => setTimeout(resolve));
  const trials = { fetch: () => fetch(url), eval: async () => new Function('return 1')() };
  const allowed = [];
  for (const [name, trial] of Object.entries(trials)) {
    if (await trial().then(Boolean, () => false)) allowed.push(name);
  }
  return allowed;
}

/**
 * The built folder, under a sub-path of a host that sends no policy of its own.
 * @param {Visit} visit
 */
export async function checkHosting({ browser }) {
  /** @type {string[]} */
  const asked = [];
  const server = createServer(async ({ url = '' }, response) => {
    asked.push(url);
    const name = url.slice(SUB_PATH.length) || 'index.html';
    const body = await readFile(join(ROOT, 'apps/lab/dist', name)).catch(() => undefined);
    response
      .writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(name)] ?? 'text/plain' })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  const url = `http://127.0.0.1:${port}${SUB_PATH}`;
  const { page, complaints } = await openTab(browser, url);
  try {
    await page.goto(`${url}#explore?message=private`);
    await waitForPictures(page);
    await page.getByRole('link', { name: 'Simulate' }).click();
    await page.locator('.command').waitFor();
    assert.deepEqual(complaints, []);

    const places = /** @type {Pick<Page, 'evaluate'>[]} */ ([page, ...page.workers()]);
    assert.ok(places.length > 1);
    for (const place of places) {
      const before = complaints.length;
      assert.deepEqual(await place.evaluate(tryWhatIsForbidden, `${url}private`), []);
      // This also shows that the other checks would hear of a breach, wherever it was.
      for (let tries = 0; complaints.length === before; tries++) {
        assert.ok(tries < MAX_TRIES, 'the breach must be reported');
        await page.waitForTimeout(TRY_MS);
      }
    }
    assert.ok(asked.every((path) => path.startsWith(SUB_PATH) && !path.includes('private')));
    return `works under a sub-path; neither the page nor its ${places.length - 1} workers can fetch or eval`;
  } finally {
    await page.context().close();
    server.close();
  }
}
