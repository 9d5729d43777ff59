// One library, installed by the very commands of its README; and a plugin that imports it.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../workspace.mjs';
import { copyFixture, listInstalled, run } from './project.mjs';

/**
 * Runs the shell block under "Install" in a package's README. This checkout stands for the clone.
 * @param {string} name
 * @param {string} project
 */
function installAsDocumented(name, project) {
  const readme = readFileSync(join(ROOT, 'packages', name, 'README.md'), 'utf8');
  const block = /^## Install\n[\s\S]*?```sh\n([\s\S]*?)```/m.exec(readme)?.[1];
  assert.ok(block, `the README of ${name} has no commands under "Install"`);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  run('sh', ['-ec', block.replaceAll('PROJECT', '"$0"'), project], ROOT);
  return listInstalled(project);
}

/** @param {string} folder */
export function checkLibrary(folder) {
  copyFixture('library', folder);
  const installed = installAsDocumented('detect', folder);
  const unwanted = /^(@selora\/(?!detect$|dsp$)|vega|d3-|@resvg|fast-png|commander|zod)/;
  assert.deepEqual(
    installed.filter((name) => unwanted.test(name)),
    [],
  );
  run(join(ROOT, 'node_modules/.bin/tsc'), [], folder);
  assert.equal(run(process.execPath, ['main.js'], folder), 'simd: 10 30 20 70 84 100 120\n');
  return `compiles strictly and detects, with only ${installed.join(', ')}`;
}

/**
 * Has a command simulate with the plugin fixture, whose detector is SIC under another name.
 * @param {string} command
 * @param {string} folder
 */
export function usePlugin(command, folder) {
  const study =
    'simulate -k 3 --snr -9 --max-frames 50 --plugin mine.mjs --detector mine,sic --json';
  const args = [command, ...study.split(' '), '--threads', '2'];
  const [mine, sic] = JSON.parse(run(process.execPath, args, folder)).points;
  assert.ok(mine.symbolErrors > 0);
  assert.equal(mine.symbolErrors, sic.symbolErrors);
}

/** @param {string} folder */
export function checkPlugin(folder) {
  copyFixture('plugin', folder);
  installAsDocumented('detect', folder);
  // Node alone loads it, as the author's own tests would.
  run(process.execPath, ['mine.mjs'], folder);
  usePlugin(join(ROOT, 'apps/cli/dist/main.js'), folder);
  return 'imports the library that is installed beside it, and runs in the simulator';
}
