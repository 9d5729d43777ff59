// Joins the compiled files of the package in this folder into a few, in dist/linked/. Node takes
// about a millisecond to load a module however small it is, and a decoder has over three hundred.
// Only the `node` condition of `exports` leads here: bundlers keep the separate files, which they
// can prune. Other packages stay imports, so that each is still updated on its own.
//
// Usage: link-package.mjs [DEPENDENCY...]   Those named are joined in too, with their licences.
import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { build } from 'rolldown';
import { readManifest } from './workspace.mjs';

const DIST = resolve('dist');
const LINKED = join(DIST, 'linked');
const WORKER_URL = "new URL('./worker.js', import.meta.url)";

const { exports = {}, bin = {}, dependencies = {} } = readManifest('.');
const joinedIn = process.argv.slice(2);

/** @param {string} path In dist/. */
function linkedName(path) {
  return relative(DIST, path).replaceAll(sep, '-');
}

/** @type {import('rolldown').Plugin} A module's URL stays that of its own file; a worker is linked too. */
const keepUrls = {
  name: 'keep-urls',
  transform(code, path) {
    if (!path.startsWith(DIST) || !code.includes('import.meta.url')) return undefined;
    const own = JSON.stringify(relative(LINKED, path).replaceAll(sep, '/'));
    const worker = JSON.stringify(linkedName(join(dirname(path), 'worker.js')));
    return code
      .split(WORKER_URL)
      .map((part) => part.replaceAll('import.meta.url', `new URL(${own}, import.meta.url).href`))
      .join(`new URL(${worker}, import.meta.url)`);
  },
};

/** @param {string} specifier */
function staysAnImport(specifier) {
  const name = Object.keys(dependencies).find((each) => `${specifier}/`.startsWith(`${each}/`));
  return name !== undefined && !joinedIn.includes(name);
}

rmSync(LINKED, { recursive: true, force: true });
const commands = Object.values(bin).map((path) => resolve(path));
const entries = Object.values(exports).flatMap((entry) => (entry.node && entry.default) || []);
const workers = readdirSync(DIST, { recursive: true, encoding: 'utf8' })
  .filter((path) => basename(path) === 'worker.js')
  .map((path) => join(DIST, path));

await build({
  input: Object.fromEntries(
    [...commands, ...entries, ...workers].map((path) => [
      basename(linkedName(resolve(path)), '.js'),
      resolve(path),
    ]),
  ),
  external: staysAnImport,
  platform: 'node',
  plugins: [keepUrls],
  // A `const` must stay one: V8 folds it into hot loops, as it cannot a `var`.
  output: { dir: LINKED, topLevelVar: false, comments: false },
});

// pnpm packs the workspace's licence only if no file has that word in its name.
for (const name of joinedIn) {
  copyFileSync(join('node_modules', name, 'LICENSE'), join(LINKED, `NOTICE.${name}`));
}
for (const path of commands) {
  writeFileSync(path, `#!/usr/bin/env node\nimport './linked/${linkedName(path)}';\n`);
}
