import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Lock } from '../dist/shared/lock.js';
import { CLI_PATH, runCli, scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

const STUDY = 'simulate --sf 5 --snr -6 --threads 1 --min-errors 0 -o r.json'.split(' ');

test('a forgotten --resume keeps the study beside the new one; a rerun and a resume keep nothing', async () => {
  const cwd = scratchFolder();
  const run = (...args) => runInProcess(cwd, [...STUDY, '--max-frames', ...args]);
  await run('90');
  const study = readFileSync(join(cwd, 'r.json'), 'utf8');
  expect((await run('90')).stderr).toBe('');
  expect(await run('50')).toMatchObject({
    status: 0,
    stderr: 'the earlier r.json is kept as r.json.bak\n',
  });
  expect(await run('60', '--resume')).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(cwd, 'r.json.bak'), 'utf8')).toBe(study);
  expect(readdirSync(cwd).sort()).toEqual(['r.json', 'r.json.bak']);
});

test('a second run with one -o is refused while the first lives, and not once it is killed', async () => {
  const cwd = scratchFolder();
  const waits = 'Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)';
  writeFileSync(join(cwd, 'p.mjs'), `export const channels = { waits: () => ${waits} };`);
  const args = [CLI_PATH, ...STUDY, '--plugin', 'p.mjs', '--channel', 'waits'];
  const first = spawn(process.execPath, args, { cwd, stdio: 'ignore' });
  onTestFinished(() => void first.kill('SIGKILL'));
  while (!existsSync(join(cwd, '.r.json.lock')) && first.exitCode === null) await sleep(50);
  const second = runCli(STUDY, { cwd });
  expect(second.status).toBe(2);
  expect(second.stderr).toContain(`r.json is being written by process ${first.pid}`);
  first.kill('SIGKILL');
  await once(first, 'close');
  expect(runCli([...STUDY, '--max-frames', '9'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(cwd).sort()).toEqual(['p.mjs', 'r.json']);
});

/** A lock as a run on another machine leaves it on a shared disk. */
function foreignLock(ageSeconds, fields = {}) {
  const folder = scratchFolder();
  const holder = { token: 'theirs', host: 'node7', pid: 1, pidSpace: 'node7', ...fields };
  const beat = (beats) =>
    writeFileSync(join(folder, '.r.json.lock'), JSON.stringify({ ...holder, beats }));
  beat(0);
  const time = Date.now() / 1000 - ageSeconds;
  utimesSync(join(folder, '.r.json.lock'), time, time);
  return { output: join(folder, 'r.json'), beat };
}

test("another machine's lock holds while its heart beats", async () => {
  const { output, beat } = foreignLock(0);
  setTimeout(beat, 100, 1);
  await expect(Lock.take(output)).rejects.toThrow('being written by process 1 on node7');
});

test.each([3600, 29.8])('one that has been still for %d s is taken over', async (ageSeconds) => {
  const lock = await Lock.take(foreignLock(ageSeconds).output);
  expect(() => lock.requireHeld()).not.toThrow();
});

test('a requeued Slurm task takes over from its former self, though that still beats', async () => {
  const { output, beat } = foreignLock(0, { slurmJob: '41', slurmRestarts: 0 });
  vi.stubEnv('SLURM_JOB_ID', '41').stubEnv('SLURM_RESTART_COUNT', '1');
  onTestFinished(() => void vi.unstubAllEnvs());
  const heart = setInterval(beat, 50, 1);
  await expect(Lock.take(output).finally(() => clearInterval(heart))).resolves.toBeDefined();
});

test('a run that was taken for dead does not write again', async () => {
  const { output, beat } = foreignLock(3600);
  const lock = await Lock.take(output);
  beat(1);
  expect(() => lock.requireHeld()).toThrow('another run has taken over');
});
