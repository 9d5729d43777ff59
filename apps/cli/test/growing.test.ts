import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { simulate } from '@selora/sim';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

function inFolder() {
  const cwd = scratchFolder();
  return {
    cwd,
    run: (line) => runInProcess(cwd, line),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    write: (name, text) => writeFileSync(join(cwd, name), text),
  };
}

test('--resume takes only what is new, and keeps the saved limits and seed', async () => {
  const { run, read, write } = inFolder();
  const study = { sf: 5, seed: 3, maxFrames: 20 };
  write('r.json', JSON.stringify(await simulate({ ...study, overlap: 2, snrDb: -6 })));
  expect((await run('simulate --threads 1 -o r.json --resume -k 3 --snr -4')).stderr).toBe('');
  const whole = await simulate({ ...study, overlap: [2, 3], snrDb: [-6, -4] });
  expect(JSON.parse(read('r.json'))).toEqual(whole);
});

test('swept stages, a file of taps and a parameter reach the table and the result', async () => {
  const { cwd, run, read, write } = inFolder();
  write('street.csv', 'delay (ns),power (dB)\r\n0,0\r\n8000,-6\r\n');
  write('p.mjs', 'export const channels = { clear: () => ({ apply: () => ({ re: 1, im: 0 }) }) };');
  const flags = '--multipath none,street.csv --doppler 10Hz --channel clear --param depth=1:2';
  const { stdout } = runCli(
    `simulate --threads 1 --plugin p.mjs ${flags} --snr 9 --max-frames 1 -o r.json`.split(' '),
    { cwd },
  );
  expect(stdout).toContain('Doppler 10 Hz, bandwidth 125000 Hz');
  expect(stdout).toMatch(/channel +multipath +depth +rate/);
  expect(stdout).toMatch(/clear +street\.csv +2 /);
  expect(JSON.parse(read('r.json')).scenario.multipath[1].taps).toHaveLength(2);
  write('s.json', '{"Multipath": ["EVA", "street.csv"]}');
  expect((await run('simulate s.json --csv street.csv')).stderr).toContain('also an input');
});
