import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createOverlapGrid, toInterleaved } from '@selora/dsp';
import { superpose } from '@selora/modem';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

const SENT = [
  [10, 30, 20, 70],
  [84, 100, 120, 5],
];
const GAINS = [0.1, -0.2];
const LENGTH = 3 * 32 + 128;

/** A NumPy file of complex64. */
function npy(shape, values) {
  const header = `{'descr': '<c8', 'fortran_order': False, 'shape': (${shape},), }`.padEnd(117);
  const data = Buffer.from(Float32Array.from(values).buffer);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1'), data]);
}

const grid = createOverlapGrid({ sf: 7, overlap: 4 });
const values = SENT.flatMap((symbols, i) =>
  Array.from(toInterleaved(superpose(grid, symbols)), (value) => GAINS[i] * value),
);

function run(line, files = {}) {
  const cwd = scratchFolder();
  const usual = { 'b.npy': npy([2, LENGTH], values), 'g.npy': npy([2], [0.1, 0, -0.2, 0]) };
  for (const [name, data] of Object.entries({ ...usual, ...files })) {
    writeFileSync(join(cwd, name), data);
  }
  return line.includes('--plugin') ? runCli(line.split(' '), { cwd }) : runInProcess(cwd, line);
}

const DETECT = 'detect b.npy --sf 7 -k 4 --symbols 4';

test('NumPy bursts, each with its gain, give the symbols and their alternatives', async () => {
  const { stdout, stderr } = await run(`${DETECT} --gains g.npy --soft --noise-power 0.01`);
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([lines.map(({ symbols }) => symbols), stderr]).toEqual([SENT, '']);
  expect(lines[0].alternatives).toHaveLength(4);
  expect(lines[0].alternatives[0][0].logLikelihood).toBeLessThan(0);
});

test('a level that does not fit the gain is a warning', async () => {
  const { status, stderr } = await run(DETECT);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/2 of 2 bursts.* 1\d dB weaker/)]);
});

test.each([
  ['--gains g.npy', { 'g.npy': npy([1], [1, 0]) }, 'holds 1 gains, but there are 2 bursts'],
  ['--json', { 'b.npy': npy([LENGTH, 2], values) }, 'transpose it'],
  ['--soft --detector sic', {}, 'sic has no soft output'],
])('%s is refused before any symbol is printed (%#)', async (flags, files, message) => {
  const refusal = { status: 2, stdout: '', stderr: expect.stringContaining(message) };
  expect(await run(`${DETECT} ${flags}`, files)).toEqual(refusal);
});

test('a plugin in a folder of its own can import the packages', async () => {
  const plugin = `import { SearchDetector } from '@selora/detect';
    import '@selora/iq';
    export const detectors = { mine: (grid) => new SearchDetector(grid) };`;
  const { stdout } = await run(`${DETECT} --gains g.npy --plugin p.mjs`, { 'p.mjs': plugin });
  expect(stdout).toBe(SENT.map((symbols) => `${symbols.join(' ')}\n`).join(''));
});

const detecting = (body) => `import { createChirp } from '@selora/dsp';
export const detectors = { mine: () => ({ detect() {
  ${body}
} }) };`;

test.each([
  ['simulate --threads 1 --detector mine', 'createChirp({ sf: 1 });', /^selora: p\.mjs:3:3: .*sf/],
  [DETECT, 'return [;', /^selora: cannot load .*p\.mjs:3\)/],
  [DETECT, 'return [0, 0, -1, 0];', /detector mine .* got -1 at index 2/],
])("a plugin's fault in `%s` is placed (%#)", async (line, body, message) => {
  const { status, stderr } = await run(`${line} --plugin p.mjs`, { 'p.mjs': detecting(body) });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
