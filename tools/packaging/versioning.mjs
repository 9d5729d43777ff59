// Shows, on scratch copies of the manifests, that Changesets versions each package on its own.
import assert from 'node:assert/strict';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { listPackages, ROOT } from '../workspace.mjs';
import { run } from './project.mjs';

/**
 * The packages whose versions change when `name` is released with this kind of bump.
 * @param {string} copy
 * @param {string} name
 * @param {string} bump
 */
function release(copy, name, bump) {
  const before = listPackages();
  const manifests = before.map(({ folder }) => join(relative(ROOT, folder), 'package.json'));
  for (const path of [
    'package.json',
    'pnpm-workspace.yaml',
    '.changeset/config.json',
    ...manifests,
  ]) {
    cpSync(join(ROOT, path), join(copy, path));
  }
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  writeFileSync(join(copy, '.changeset/trial.md'), `---\n'${name}': ${bump}\n---\n\nA trial.\n`);
  run('git', ['init', '--quiet'], copy);
  run(join(ROOT, 'node_modules/.bin/changeset'), ['version'], copy);
  return listPackages(copy)
    .filter(({ manifest }, index) => manifest.version !== before[index].manifest.version)
    .map(({ manifest }) => manifest.name);
}

/** @param {string} folder */
export function checkVersioning(folder) {
  const manifests = listPackages().map(({ manifest }) => manifest);
  const changed = ['@selora/modem', '@selora/iq', '@selora/plot'];
  for (const name of changed) {
    const patched = release(join(folder, name, 'patch'), name, 'patch');
    assert.deepEqual(patched, [name]);
    // A major release leaves the range that its dependents ask for, so they follow.
    const expected = manifests.filter((other) => other.name === name || other.dependencies?.[name]);
    const released = release(join(folder, name, 'major'), name, 'major');
    assert.deepEqual(
      released,
      expected.map((manifest) => manifest.name),
    );
  }
  return `a patch to ${changed.join(', ')} bumps only it; a major bumps it and its dependents`;
}
