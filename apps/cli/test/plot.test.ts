import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate } from '@selora/sim';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from './run-cli.js';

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
  expect(runCli(['plot', ...names, '-o', 'ser.svg', ...flags], { cwd })).toMatchObject({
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

test('simulate --plot draws a PNG, and refuses another kind before it runs', () => {
  const cwd = scratchFolder();
  const args = ['simulate', '--snr', '-12,10', '--max-frames', '10', '--threads', '1', '--plot'];
  expect(runCli([...args, 'ser.PNG'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'ser.PNG')).toString('latin1', 1, 4)).toBe('PNG');
  const refused = runCli([...args, 'ser.gif'], { cwd });
  expect(refused).toMatchObject({ status: 2, stdout: '' });
  expect(refused.stderr).toContain('.svg, .png, .pdf or .tex');
  expect(existsSync(join(cwd, 'ser.gif'))).toBe(false);
});
