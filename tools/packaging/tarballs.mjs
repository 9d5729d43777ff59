// Packing, and what every tarball must hold.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listPackages, ROOT, readManifest } from '../workspace.mjs';
import { run } from './project.mjs';

/**
 * Packs built packages, by default all, into `folder`. Returns a map from name to tarball.
 * @param {string} folder
 */
export function pack(
  folder,
  published = listPackages().filter(({ manifest }) => !manifest.private),
) {
  const filters = published.flatMap(({ manifest }) => ['--filter', manifest.name]);
  const pnpm = readManifest(ROOT).packageManager;
  run('npx', ['-y', pnpm, ...filters, 'pack', '--pack-destination', folder], ROOT);
  return new Map(
    published.map(({ manifest: { name, version } }) => [
      name,
      join(folder, `${name.slice(1).replace('/', '-')}-${version}.tgz`),
    ]),
  );
}

/**
 * @param {string} folder
 * @param {Map<string, string>} tarballs
 */
export function checkTarballs(folder, tarballs) {
  const licence = readFileSync(join(ROOT, 'LICENSE'), 'utf8');
  /** @param {string} name */
  const tool = (name) => join(ROOT, 'node_modules/.bin', name);
  for (const [name, tarball] of tarballs) {
    /** @param {string} file */
    const read = (file) => run('tar', ['-xzOf', tarball, `package/${file}`], folder);
    const manifest = JSON.parse(read('package.json'));
    assert.equal(manifest.license, 'MIT', `${name} must name the MIT licence`);
    assert.equal(read('LICENSE'), licence, `${name} must carry the licence`);
    assert.match(read('README.md'), /```/, `${name} needs a README with an example`);
    const install = `pack:library ${name.replace('@selora/', '')} `;
    if (manifest.exports)
      assert.ok(read('README.md').includes(install), `${name} must say how to install it`);
    run(tool('publint'), ['run', '--strict', tarball], folder);
    if (manifest.exports === undefined) continue;
    assert.equal(manifest.sideEffects, false, `${name} must declare sideEffects: false`);
    run(tool('attw'), ['--profile', 'esm-only', '--no-definitely-typed', tarball], folder);
  }
  return `${tarballs.size} packages carry the licence and a README, and pass publint and attw`;
}
