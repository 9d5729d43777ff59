import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { CLI_PATH, scratchFolder } from './run-cli.js';
import { runInProcess } from './run-in-process.js';

const words = (text) => text.split(' ');

/** The arguments of `sh` that run Node with this much address space. */
const limited = (gigabytes, ...args) => [
  ...['-c', `ulimit -v ${gigabytes * 2 ** 20}; exec "$@"`, 'sh', process.execPath],
  ...args,
];

describe.runIf(process.platform === 'linux')('under a limit on address space', () => {
  test('threads give the counts that they give without one, and a PNG is drawn', async () => {
    const cwd = scratchFolder();
    const study = words('simulate -k 3 --snr -10 --max-frames 60 --threads 2 --json');
    const run = spawnSync('sh', limited(8, CLI_PATH, ...study, '--plot', 'a.png'), { cwd });
    expect([run.status, `${run.stderr}`]).toEqual([0, '']);
    expect(`${run.stdout}`).toBe((await runInProcess(cwd, study)).stdout);
    expect(readFileSync(join(cwd, 'a.png')).toString('latin1', 1, 4)).toBe('PNG');
  });

  test('decode reads a pipe, and keeps its exit codes', () => {
    const encode = [CLI_PATH, ...words('encode --text Hello -k 2 -o -')];
    const input = spawnSync(process.execPath, encode).stdout;
    const decode = (flags) =>
      spawnSync('sh', limited(64, CLI_PATH, ...words(`decode - --format cf32 ${flags}`)), {
        input,
      });
    expect(`${decode('--sample-rate 500k').stdout}`).toContain('Hello');
    expect(decode('--sample-rate 500k --sf 9 --bandwidth 125k').status).toBe(1);
  });

  test.each([
    ['SIGTERM', [143, null]],
    ['SIGKILL', [null, 'SIGKILL']],
  ])('%s ends the work, and not just the process that was started', async (signal, ending) => {
    const cwd = scratchFolder();
    const study = words('simulate --snr 0 --max-frames 1000000 --threads 1 -o r.json');
    const child = spawn('sh', limited(16, CLI_PATH, ...study), { cwd });
    child.stdout.resume();
    while (!existsSync(join(cwd, '.r.json.lock')) && child.exitCode === null) await sleep(20);
    child.kill(signal);
    // The streams close only when every process that has them has ended.
    expect(await once(child, 'close')).toEqual(ending);
    expect(
      existsSync(join(cwd, 'r.json')) && readFileSync(join(cwd, 'r.json'), 'utf8'),
    ).not.toEqual(expect.stringContaining('"complete": true'));
  });

  test.each([
    [[], 'plain', /address space is limited/],
    [['--disable-wasm-trap-handler'], 'simd', /^$/],
  ])('a program started with %j has one backend, %s', (flags, backend, warning) => {
    const code = `import { Fft } from '@selora/dsp';
      console.log(...new Set(Array.from({ length: 20 }, () => new Fft(64)).map((f) => f.backend)));`;
    const args = limited(64, ...flags, '--input-type=module', '-e', code);
    const run = spawnSync('sh', args, { cwd: join(CLI_PATH, '..'), encoding: 'utf8' });
    expect(run.stdout).toBe(`${backend}\n`);
    expect(run.stderr).toMatch(warning);
  });
});
