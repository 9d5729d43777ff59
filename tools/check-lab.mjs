// Drives the lab in Chromium, and holds what it shows and saves to the command line's own answers.
// Usage: pnpm check:lab [CHECK...]. It needs Chromium, on the PATH or named by the CHROMIUM variable.
// `large` writes a recording of 500 MB and prints measurements, so it runs only when it is named.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkAccess } from './lab/access.mjs';
import { checkDecode } from './lab/decode.mjs';
import { checkExplore } from './lab/explore.mjs';
import { checkHosting } from './lab/hosting.mjs';
import { checkLarge } from './lab/large.mjs';
import { openTab, withLab } from './lab/session.mjs';
import { checkSimulate } from './lab/simulate.mjs';
import { Visit } from './lab/visit.mjs';

/** @type {Record<string, (visit: Visit) => Promise<string>>} */
const CHECKS = {
  explore: checkExplore,
  decode: checkDecode,
  simulate: checkSimulate,
  hosting: checkHosting,
  access: checkAccess,
  large: checkLarge,
};

const usual = Object.keys(CHECKS).filter((name) => name !== 'large');
const names = process.argv.length > 2 ? process.argv.slice(2) : usual;
const unknown = names.find((name) => !Object.hasOwn(CHECKS, name));
if (unknown !== undefined) {
  console.error(`There is no check named ${unknown}. Use ${Object.keys(CHECKS).join(', ')}.`);
  process.exit(2);
}

await withLab(async (browser, url) => {
  for (const name of names) {
    const folder = mkdtempSync(join(tmpdir(), 'selora-lab-'));
    const { page, complaints } = await openTab(browser, url);
    try {
      const summary = await CHECKS[name](new Visit(browser, page, url, folder));
      assert.deepEqual(complaints, [], 'the console must stay empty');
      console.log(`ok    ${name}: ${summary}`);
    } catch (error) {
      const alerts = await page.getByRole('alert').allTextContents();
      console.error(`FAIL  ${name}:`, error, { alerts, complaints });
      process.exitCode = 1;
    } finally {
      await page.context().close();
      rmSync(folder, { recursive: true, force: true });
    }
  }
});
