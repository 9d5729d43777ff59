import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { simulate } from '@selora/sim';
import { expect, test } from 'vitest';
import { CLI_PATH, runCli, scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

const words = (text) => text.split(' ');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

test('the table gives theory beside each point, and a bound where nothing was wrong', async () => {
  const { status, stdout } = await runInProcess(
    '.',
    'simulate --snr -10,0 --max-frames 100 --threads 1',
  );
  expect(status).toBe(0);
  expect(stdout).toContain('phase law paper');
  expect(stdout).toMatch(/ -10 +100 .* 1\.\d\de-2 +max-frames/);
  expect(stdout).toMatch(/ 0 +100 +0 +< 3\.6e-2 /);
});

test('a scenario file from Windows reads like flags, which override it', async () => {
  const cwd = scratchFolder();
  const text = '\ufeff{\r\n"SF": 5, "Channel": "Rician",\r\n"snr": [-6], "seed": 3\r\n}';
  writeFileSync(join(cwd, 's.json'), Buffer.from(text, 'utf16le'));
  const fromFile = await runInProcess(
    cwd,
    'simulate s.json --seed 4 --threads 1 --json -o r.json --csv r.csv',
  );
  const fromFlags = await runInProcess(
    '.',
    'simulate --sf 5 --channel rician --snr=-6 --seed 4 --threads 1 --json',
  );
  expect(JSON.parse(fromFile.stdout)).toEqual(JSON.parse(fromFlags.stdout));
  expect(readJson(cwd, 'r.json')).toEqual(JSON.parse(fromFlags.stdout));
  expect(readFileSync(join(cwd, 'r.csv'), 'utf8')).toContain(',5,1,paper,conventional,rician,-6,');
});

test.each([
  ['simulate --sf 13', 'from 5 to 12'],
  ['simulate s.json', 's.json: unknown key "detecter": did you mean "detector"'],
  ['simulate s.json -o ./s.json', 'also an input'],
  ['simulate -o none/r.json', 'cannot write none/r.json'],
  ['merge s.json', 'not a result file'],
])('%s is refused in one line', async (command, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 's.json'), '{"detecter": "sic"}');
  const { status, stderr } = await runInProcess(cwd, command);
  expect([status, stderr.split('\n').length]).toEqual([2, 2]);
  expect(stderr).toContain(message);
});

test('shards merge to the counts of one run', async () => {
  const cwd = scratchFolder();
  const study = 'simulate --sf 5 --snr -6 --min-errors 0 --max-frames 101 --threads 1';
  for (const i of [1, 2]) await runInProcess(cwd, `${study} --shard ${i}/2 -o ${i}.json`);
  expect((await runInProcess(cwd, 'merge 1.json')).stderr).toContain('shard 2/2 is missing');
  await runInProcess(cwd, 'merge 2.json 1.json -o all.json');
  const whole = await simulate({ sf: 5, snrDb: -6, minErrors: 0, maxFrames: 101 });
  expect(readJson(cwd, 'all.json').points).toEqual(whole.points);
});

test('a weighted run says so, shows no count of errors, and goes on to a finer precision', async () => {
  const cwd = scratchFolder();
  const study = { sf: 5, symbols: 10, channel: 'rayleigh', snrDb: 15, estimator: 'weighted' };
  writeFileSync(join(cwd, 'r.json'), JSON.stringify(await simulate({ ...study, precision: 0.5 })));
  const line = 'simulate -o r.json --resume --precision 15% --threads 1';
  const { stdout, stderr } = await runInProcess(cwd, line);
  expect(stdout).toMatch(/weighted.*frames +SER .* 2\.\d\de-3 +precision/s);
  expect(stderr).toBe('');
  expect(readJson(cwd, 'r.json')).toEqual(await simulate({ ...study, precision: 0.15 }));
});

test('a plain run that waits for rare fades is told of the weighted estimator', async () => {
  const line = 'simulate --sf 5 --symbols 1 --channel rayleigh --snr 30 --threads 1';
  expect((await runInProcess('.', line)).stderr).toMatch(/^[^\n]*--estimator weighted[^\n]*\n$/);
});

/** A channel that idles on each frame while SLOW is set, so that a run can be caught midway. */
const PACED = `export const channels = { paced: () => ({ apply(samples, _, random) {
  if (process.env.SLOW) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  for (let n = 0; n < samples.re.length; n++) samples.re[n] += 3 * random.gaussian();
  return { re: 1, im: 0 };
} }) };`;

test('a run survives SIGKILL, Ctrl-C and a disk that takes no more', async () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'paced.mjs'), PACED);
  const study = words(
    'simulate --sf 5 --symbols 5 --channel paced --snr 0,1 --min-errors 900 --plugin paced.mjs --threads 1',
  );
  const resume = [...study, '-o', 'r.json', '--resume'];
  const savedText = () =>
    existsSync(join(cwd, 'r.json')) ? readFileSync(join(cwd, 'r.json'), 'utf8') : '';
  for (const [signal, ending] of [
    ['SIGKILL', [null, 'SIGKILL']],
    ['SIGINT', [130, null]],
  ]) {
    const before = savedText();
    const child = spawn(process.execPath, [CLI_PATH, ...resume], {
      cwd,
      env: { SLOW: '1' },
      stdio: 'ignore',
    });
    const closed = once(child, 'close');
    while (savedText() === before && child.exitCode === null) await sleep(50);
    child.kill(signal);
    expect(await closed).toEqual(ending);
    expect(readJson(cwd, 'r.json').complete).toBe(false);
  }

  const checkpoint = savedText();
  const limited = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI_PATH, ...resume];
  expect(spawnSync('sh', limited, { cwd, encoding: 'utf8' }).stderr).toContain(
    'cannot write r.json',
  );
  expect(runCli([...study, '-o', 'r.json'], { cwd }).stderr).toContain('add --resume');
  expect(runCli([...resume, '--seed', '2'], { cwd }).stderr).toContain('another scenario');
  expect(savedText()).toBe(checkpoint);

  expect(
    runCli(words('simulate -o r.json --resume --plugin paced.mjs --threads 1'), { cwd }).status,
  ).toBe(0);
  const { scenario, points, complete } = readJson(cwd, 'r.json');
  const plugins = await import(`data:text/javascript,${encodeURIComponent(PACED)}`);
  expect([complete, points]).toEqual([true, (await simulate(scenario, { plugins })).points]);
  expect(scenario).toMatchObject({ snrDb: [0, 1], minErrors: 900 });
  expect(readdirSync(cwd).sort()).toEqual(['paced.mjs', 'r.json']);
});
