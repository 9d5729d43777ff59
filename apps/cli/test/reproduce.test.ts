import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

test('a tiny run writes the report, with every file that it links to', async () => {
  const cwd = scratchFolder();
  const run = await runInProcess(cwd, [
    'reproduce',
    '--budget',
    '0.0001',
    '--seed',
    '5',
    '-o',
    'out',
    '--json',
    '--threads',
    '1',
  ]);
  expect(run.status).toBe(0);
  const { rows, points } = JSON.parse(run.stdout);
  const report = readFileSync(join(cwd, 'out/report.md'), 'utf8');
  const met = rows.filter((row) => row.group === 'paper' && row.sic.met).length;
  expect(report).toContain(`Algorithm 1 is within the paper's loss on ${met} of 23 rows`);
  const links = [...report.matchAll(/\]\((.+?)\)/g)].map(([, name]) => name);
  expect(links.filter((name) => name.endsWith('.svg'))).toHaveLength(12);
  for (const name of links) {
    expect(readFileSync(join(cwd, 'out', name), 'utf8')).toMatch(/^<svg |^\ufeff\w+,.*\r\n./);
  }

  const table = readFileSync(join(cwd, 'out/table.csv'), 'utf8').trim().split('\r\n');
  const outcomes = rows.flatMap((row) => [row.sic, row.search, row.genieSic ?? []].flat());
  const open = table.filter((line) => /,no,(yes)?$/.test(line));
  expect(open.length).toBe(outcomes.filter(({ certain }) => !certain).length);
  expect(table.filter((line) => /,genie-sic,.*,yes$/.test(line))).toHaveLength(23);
  expect(report).toContain('Genie SIC (a bound)');
  const checkpoint = JSON.parse(readFileSync(join(cwd, 'out/checkpoint.json'), 'utf8'));
  expect(checkpoint).toMatchObject({ seed: 5, budget: 0.0001 });
  const otherSeed = await runInProcess(cwd, ['reproduce', '-o', 'out', '--resume', '--seed', '6']);
  expect(otherSeed.stderr).toContain('the saved run has the seed 5, not 6');

  // So few frames can show no floor under 1e-5, and each is one that `simulate` would count.
  expect(rows.some((row) => row.floorCheck.met && row.floorCheck.certain)).toBe(false);
  const point = points.find(
    ({ detector, channel, sf }) => detector === 'search' && channel === 'awgn' && sf === 7,
  );
  const { overlap, phaseLaw, snrDb, frames } = point;
  const flags = `--sf 7 -k ${overlap} --phase-law ${phaseLaw} --snr ${snrDb} --max-frames ${frames} --seed 5`;
  const [simulated] = JSON.parse(
    (await runInProcess(cwd, `simulate ${flags} --threads 1 --json`)).stdout,
  ).points;
  expect(simulated.bitErrors).toBe(point.bitErrors);
});

test('a folder that cannot be made is refused before the work', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'file'), '');
  const run = await runInProcess(cwd, ['reproduce', '-o', 'file/out']);
  expect(run).toMatchObject({ status: 2, stdout: '' });
  expect(run.stderr).toContain('cannot make the folder file/out');
});
