// The detectors alone, in a strict TypeScript project.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../workspace.mjs';
import { copyFixture, installFromTarballs, run } from './project.mjs';

export function checkLibrary(folder, tarballs) {
  copyFixture('library', folder);
  const installed = installFromTarballs(folder, tarballs, ['detect', 'dsp']);
  const unwanted = /^(@selora\/(?!detect$|dsp$)|vega|d3-|@resvg|fast-png|commander|zod)/;
  assert.deepEqual(
    installed.filter((name) => unwanted.test(name)),
    [],
  );
  run(join(ROOT, 'node_modules/.bin/tsc'), [], folder);
  assert.equal(run(process.execPath, ['main.js'], folder), 'simd: 10 30 20 70 84 100 120\n');
  return `compiles strictly and detects, with only ${installed.join(', ')}`;
}
