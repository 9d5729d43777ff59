import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { CLI_PATH, runCli, scratchFolder } from './run-cli.js';

const words = (text) => text.split(' ');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

test('the table gives theory beside each point, and a bound where nothing was wrong', () => {
  const { status, stdout } = runCli(words('simulate --snr -10,0 --max-frames 100 --threads 1'));
  expect(status).toBe(0);
  expect(stdout).toContain('phase law paper');
  expect(stdout).toMatch(/ -10 +100 .* 1\.\d\de-2 +max-frames/);
  expect(stdout).toMatch(/ 0 +100 +0 +< 3\.6e-2 /);
});

test('a scenario file from Windows reads like flags, which override it', () => {
  const cwd = scratchFolder();
  const text = '\ufeff{\r\n"SF": 5, "Channel": "Rician",\r\n"snr": [0], "seed": 3\r\n}';
  writeFileSync(join(cwd, 's.json'), Buffer.from(text, 'utf16le'));
  const fromFile = runCli(words('simulate s.json --seed 4 --json -o r.json --csv r.csv'), { cwd });
  const fromFlags = runCli(words('simulate --sf 5 --channel rician --snr=0 --seed 4 --json'));
  expect(JSON.parse(fromFile.stdout)).toEqual(JSON.parse(fromFlags.stdout));
  expect(readJson(cwd, 'r.json')).toEqual(JSON.parse(fromFlags.stdout));
  expect(readFileSync(join(cwd, 'r.csv'), 'utf8')).toContain(',5,1,paper,conventional,rician,0,');
});

test.each([
  ['simulate --sf 13', 'from 5 to 12'],
  ['simulate s.json', 's.json: unknown key "detecter": did you mean "detector"'],
  ['simulate s.json -o ./s.json', 'also an input'],
  ['simulate -o none/r.json', 'cannot write none/r.json'],
  ['merge s.json', 'not a result file'],
])('%s is refused in one line', (command, message) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 's.json'), '{"detecter": "sic"}');
  const { status, stderr } = runCli(words(command), { cwd });
  expect([status, stderr.split('\n').length]).toEqual([2, 2]);
  expect(stderr).toContain(message);
});

test('shards merge to the counts of one run', () => {
  const cwd = scratchFolder();
  const study = 'simulate --sf 5 --snr -6 --min-errors 0 --max-frames 101 --threads 1';
  for (const i of [1, 2]) runCli(words(`${study} --shard ${i}/2 -o ${i}.json`), { cwd });
  expect(runCli(words('merge 1.json'), { cwd }).stderr).toContain('shard 2/2 is missing');
  runCli(words('merge 2.json 1.json -o all.json'), { cwd });
  const whole = JSON.parse(runCli(words(`${study} --json`)).stdout);
  expect(readJson(cwd, 'all.json').points).toEqual(whole.points);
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
    'simulate --sf 5 --symbols 5 --channel paced --snr 0,1 --min-errors 900 --plugin paced.mjs',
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

  expect(runCli(words('simulate -o r.json --resume --plugin paced.mjs'), { cwd }).status).toBe(0);
  expect(readJson(cwd, 'r.json')).toEqual(JSON.parse(runCli([...study, '--json'], { cwd }).stdout));
  expect(readdirSync(cwd).sort()).toEqual(['paced.mjs', 'r.json']);
});
