// What a test cluster cannot be made to do on cue. tools/check-slurm.mjs tries a real one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseScenario, simulate } from '@selora/sim';
import { expect, test } from 'vitest';
import { CLI_PATH, scratchFolder } from './run-cli.js';

const scenario = parseScenario({ sf: 5, snrDb: -6, minErrors: 0, maxFrames: 10 });
const shard = JSON.stringify(await simulate(scenario, { shard: { index: 1, count: 1 } }));
const DELIVER = 'cp shard.json r.json.shards/shard-1-of-1.json';
const TIMED_OUT = 'echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1';

/** Runs a study of one shard with these shell scripts for Slurm's programs, and no others on PATH. */
function start(programs, flags = [], variables = {}) {
  const cwd = scratchFolder();
  const bin = join(cwd, 'bin');
  mkdirSync(bin);
  writeFileSync(join(cwd, 'shard.json'), shard);
  writeFileSync(join(cwd, 'study.json'), JSON.stringify(scenario));
  const usual = { sbatch: `${DELIVER}; echo 7`, squeue: 'echo "1|COMPLETED|None"', scancel: '' };
  for (const [name, script] of Object.entries({ ...usual, ...programs })) {
    const text = `#!/bin/sh\nPATH=/usr/bin:/bin\necho "$*" >>${name}.log\n${script}\n`;
    writeFileSync(join(bin, name), text, { mode: 0o755 });
  }
  const args = [CLI_PATH, ...'simulate study.json --slurm --shards 1 -o r.json'.split(' ')];
  const env = { PATH: bin, ...variables };
  const child = spawn(process.execPath, [...args, ...flags], { cwd, env });
  let stderr = '';
  child.stderr.on('data', (data) => {
    stderr += data;
  });
  const calls = (name) => {
    const log = join(cwd, `${name}.log`);
    return existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : [];
  };
  const ended = once(child, 'close').then(([status]) => ({ status, stderr }));
  return { child, calls, ended };
}

test.each([
  ['while it runs', 'echo "1|CANCELLED|None"'],
  ['before it starts, which leaves no record', ''],
])('a job cancelled %s is not submitted again', async (_when, squeue) => {
  const run = start({ sbatch: 'echo 7', squeue });
  const { status, stderr } = await run.ended;
  expect(stderr).toMatch(/job 7 was cancelled.*--resume/);
  expect([status, run.calls('sbatch').length]).toEqual([2, 1]);
});

test('sbatch is tried again after a time-out, with the throttle and without --quiet', async () => {
  const sbatch = `[ -e tried ] || { touch tried; ${TIMED_OUT}; }; ${DELIVER}; echo 7`;
  const run = start({ sbatch }, ['--sbatch=--array=1-1%3', '--sbatch=--quiet']);
  expect(await run.ended).toMatchObject({ status: 0 });
  expect(run.calls('sbatch')).toEqual(Array(2).fill(expect.stringContaining(' --array=1%3 ')));
  expect(run.calls('sbatch')[1]).not.toMatch(/--quiet|--array.*--array/);
});

test('a job that was queued in spite of a time-out is followed, and not doubled', async () => {
  const found = 'echo "6|RUNNING|/other/task.sh"; echo "7|PENDING|$PWD/r.json.shards/task.sh"';
  const squeue = `case "$*" in *--user*) ${found};; *) ${DELIVER}; echo "1|COMPLETED|None";; esac`;
  const run = start({ sbatch: TIMED_OUT, squeue });
  expect(await run.ended).toMatchObject({ status: 0, stderr: expect.stringContaining('job 7') });
  expect(run.calls('sbatch')).toHaveLength(1);
});

test('a shard that shows late is waited for', async () => {
  const squeue = `(sleep 1; ${DELIVER}) >/dev/null 2>&1 & echo "1|COMPLETED|None"`;
  const run = start({ sbatch: 'echo 7', squeue });
  expect(await run.ended).toMatchObject({ status: 0 });
  expect(run.calls('sbatch')).toHaveLength(1);
});

test('a wait is explained once, and Ctrl-C cancels whatever SCANCEL_STATE says', async () => {
  const squeue = '[ -e gone ] || echo "1|PENDING|PartitionTimeLimit"';
  const scancel = '[ -n "$SCANCEL_STATE" ] || touch gone';
  const run = start({ sbatch: 'echo 7', squeue, scancel }, [], { SCANCEL_STATE: 'RUNNING' });
  while (run.calls('squeue').length < 3 && run.child.exitCode === null) await sleep(50);
  run.child.kill('SIGINT');
  const { status, stderr } = await run.ended;
  expect(stderr.match(/PartitionTimeLimit.*shorter --time/g)).toHaveLength(1);
  expect([status, run.calls('scancel')]).toEqual([130, ['7']]);
});

test('a job that outlives scancel is not called cancelled', async () => {
  const run = start({ sbatch: 'echo 7', squeue: 'echo "1|RUNNING|None"' });
  while (run.calls('squeue').length < 1 && run.child.exitCode === null) await sleep(50);
  run.child.kill('SIGINT');
  expect((await run.ended).stderr).toMatch(/job 7 may still run .*scancel 7\n$/);
});
