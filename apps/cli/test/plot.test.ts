import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate } from '@selora/sim';
import { expect, test } from 'vitest';
import { scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

const SCENARIO = { sf: 7, overlap: 4, detector: 'sic', snrDb: [-12, -10], maxFrames: 20 };

/** Plots results of SCENARIO with these changes, and returns the texts of the figure. */
async function plot(changes, ...flags) {
  const cwd = scratchFolder();
  const names = changes.map((_, index) => `run-${index}.json`);
  for (const [index, change] of changes.entries()) {
    writeFileSync(
      join(cwd, names[index]),
      JSON.stringify(await simulate({ ...SCENARIO, ...change })),
    );
  }
  expect(await runInProcess(cwd, ['plot', ...names, '-o', 'ser.svg', ...flags])).toMatchObject({
    status: 0,
    stderr: '',
  });
  return readFileSync(join(cwd, 'ser.svg'), 'utf8');
}

/** Where the markers of the figure lie on its x axis. */
function levels(svg) {
  return [
    ...new Set(
      [...svg.matchAll(/aria-label="x: ([^;"]*);[^>]*"point"/g)].map(([, x]) =>
        Number(x.replace('−', '-')),
      ),
    ),
  ];
}

test('files are told apart by what differs, and what they share is the title', async () => {
  const svg = await plot([{}, { phaseLaw: 'rotated' }]);
  for (const text of [
    'paper phase law',
    'rotated phase law',
    'Plain LoRa theory',
    'SF7, K = 4, AWGN, 50 symbols, SIC detector',
  ]) {
    expect(svg).toContain(`>${text}<`);
  }
});

test('files that differ only in their seed go by their names', async () => {
  const svg = await plot([{}, { seed: 2 }], '--no-theory');
  expect(svg).toContain('>run-1<');
  expect(svg).not.toContain('theory');
});

test.each([
  ['total-snr', 10 * Math.log10(4)],
  ['ebn0', 10 * Math.log10(128 / 7)],
])('--axis %s moves the points by %f dB', async (axis, offsetDb) => {
  const svg = await plot([{}], '--axis', axis);
  expect(levels(svg)).toEqual([expect.closeTo(offsetDb - 12, 3), expect.closeTo(offsetDb - 10, 3)]);
});

test('simulate --plot draws a PNG, and refuses another kind before it runs', async () => {
  const cwd = scratchFolder();
  const args = ['simulate', '--snr', '-12,10', '--max-frames', '10', '--threads', '1', '--plot'];
  expect((await runInProcess(cwd, [...args, 'ser.PNG'])).status).toBe(0);
  expect(readFileSync(join(cwd, 'ser.PNG')).toString('latin1', 1, 4)).toBe('PNG');
  const refused = await runInProcess(cwd, [...args, 'ser.gif']);
  expect(refused).toMatchObject({ status: 2, stdout: '' });
  expect(refused.stderr).toContain('.svg, .png, .pdf or .tex');
  expect(existsSync(join(cwd, 'ser.gif'))).toBe(false);
});

test("a table in Excel's code page joins a result, in pgfplots source of a given size", async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'run.json'), JSON.stringify(await simulate(SCENARIO)));
  writeFileSync(join(cwd, 'theirs.csv'), 'SNR;SER Müller\r\n-12;0,25\r\n-10,5;0,1\r\n', 'latin1');
  const looks = [
    '--size',
    '4x3in',
    '--x-range',
    '-13:',
    '--legend-text',
    '',
    '--legend-text',
    'Ours',
  ];
  const { status, stderr } = await runInProcess(cwd, [
    'plot',
    'run.json',
    'theirs.csv',
    '-o',
    'f.tex',
    ...looks,
  ]);
  expect(status).toBe(0);
  expect(stderr).toMatch(/Windows-1252.*For the caption: SF7, K = 4/s);
  const source = readFileSync(join(cwd, 'f.tex'), 'utf8');
  expect(source.match(/(?<=addlegendentry).*/g)).toEqual(['{Ours}', '{theirs: SER M\\"{u}ller}']);
  expect(source).toMatch(/xmin=-13,.*\(-12,0.25\)\s+\(-10.5,0.1\)/s);
});

test('compare draws every scheme, and its result draws again', async () => {
  const cwd = scratchFolder();
  const quick = '--sf 6 -k 2 --target-ber 0.1 --max-frames 1 --threads 1 --x-range :'.split(' ');
  const { status, stdout } = await runInProcess(cwd, [
    'compare',
    ...quick,
    '-o',
    'a.tex',
    '--result',
    'a.json',
  ]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^se-lora +12 +1 +conventional/m);
  expect(
    (await runInProcess(cwd, ['plot', 'a.json', '--y', 'efficiency', '-o', 'b.tex'])).status,
  ).toBe(0);
  const [first, second] = ['a.tex', 'b.tex'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  expect(second).toBe(first);
  for (const name of [
    'Shannon',
    'Plain LoRa',
    'SE-LoRa',
    'SSK',
    'ICS',
    'PSK',
    'IQ-CSS',
    'TDM-CSS',
    'FSCSS-IM',
    'LCSS',
  ]) {
    expect(first).toContain(`\\addlegendentry{${name}`);
  }
});
