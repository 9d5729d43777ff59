// Checks the packages as their users get them: packed, and installed outside the checkout.
// Usage: pnpm check:packages [CHECK...]. The installs need the npm registry, for other people's
// packages only; `browser` and the two `cli` checks need Chromium,
// on the PATH or named by the CHROMIUM variable,
// and `examples` needs Octave, and Python with NumPy.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkBrowser } from './packaging/browser.mjs';
import { checkCliFromGit, checkCliFromTarballs } from './packaging/cli.mjs';
import { checkExamples } from './packaging/examples.mjs';
import { checkLibrary, checkPlugin } from './packaging/library.mjs';
import { checkTarballs, pack } from './packaging/tarballs.mjs';
import { checkVersioning } from './packaging/versioning.mjs';

/** @type {Record<string, (folder: string, tarballs: Map<string, string>) => unknown>} */
const CHECKS = {
  tarballs: checkTarballs,
  versioning: checkVersioning,
  library: checkLibrary,
  plugin: checkPlugin,
  examples: checkExamples,
  browser: checkBrowser,
  'cli-tarballs': checkCliFromTarballs,
  'cli-git': checkCliFromGit,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
const unknown = names.find((name) => !Object.hasOwn(CHECKS, name));
if (unknown !== undefined) {
  console.error(`There is no check named ${unknown}. Use ${Object.keys(CHECKS).join(', ')}.`);
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), 'selora-packages-'));
try {
  const tarballs = pack(scratch);
  for (const name of names) {
    const folder = join(scratch, name);
    mkdirSync(folder);
    try {
      console.log(`ok    ${name}: ${await CHECKS[name](folder, tarballs)}`);
    } catch (error) {
      console.error(`FAIL  ${name}: ${/** @type {Error} */ (error).message}`);
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
