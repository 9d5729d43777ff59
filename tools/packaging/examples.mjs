// The Python and Octave examples, against the built command.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { ROOT } from '../workspace.mjs';
import { run } from './project.mjs';

/** @param {string} folder */
export function checkExamples(folder) {
  const selora = [process.execPath, join(ROOT, 'apps/cli/dist/main.js')];
  const python = run('python3', [join(ROOT, 'examples/detect.py'), ...selora], folder);
  assert.match(python, /^0 of 1000 symbols are wrong\n.*'logLikelihood': -\d/);
  const script = join(ROOT, 'examples/detect_bursts.m');
  const variable = `SELORA=${selora.map((word) => `"${word}"`).join(' ')}`;
  const octave = run('env', [variable, 'octave-cli', '--no-init-file', script], folder);
  assert.equal(octave, '0 of 1000 symbols are wrong\n');
  return 'Python and Octave each make bursts, call detect, and read every symbol back';
}
