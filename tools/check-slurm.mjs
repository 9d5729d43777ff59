// Checks `simulate --slurm` on a real cluster:  tools/with-slurm.sh node tools/check-slurm.mjs
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI_PATH } from './workspace.mjs';

const { SLURM_CONF = '' } = process.env;
assert.match(SLURM_CONF, /selora-slurm/, 'start this through with-slurm.sh');

// Every path holds what a shell or Slurm would act on, were it not quoted.
const folder = mkdtempSync(join(tmpdir(), `it's 100%a "$(touch run)" `));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
/** @param {string[]} names */
const inFolder = (...names) => join(folder, ...names);
/** @param {string[]} names */
const readJson = (...names) => JSON.parse(readFileSync(inFolder(...names), 'utf8'));
/** @type {(program: string, ...args: string[]) => string} */
const slurm = (program, ...args) => execFileSync(program, args, { encoding: 'utf8' });
/** @param {string} state */
const listTasks = (state) =>
  (slurm('squeue', '-hr', `--states=${state}`, '--format=%K').match(/\d+/g) ?? []).sort();

// While the file `slow` exists, this channel delays each frame, so that a task can be caught midway.
writeFileSync(
  inFolder('plugin.mjs'),
  `import { existsSync } from 'node:fs';
  const has = (name) => existsSync(new URL(name, import.meta.url));
  export const channels = {
    paced: () => ({
      apply(samples, noisePower, random) {
        if (has('broken')) throw new Error('the channel broke');
        if (has('slow')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
        for (let n = 0; n < samples.re.length; n++) samples.re[n] += random.gaussian();
        return { re: 1, im: 0 };
      },
    }),
  };`,
);
const STUDY = [
  ...'--sf 7 -k 3 --detector conventional,sic --channel paced,rician --snr -8,0'.split(' '),
  ...['--min-errors', '0', '--plugin', 'plugin.mjs', '--label', `'; touch run; "$HOME" %j`],
];
const ON_SLURM = ['--slurm', '--shards', '3', '--partition', 'short', '--time', '7'];

/** @param {string[]} args */
function start(...args) {
  const child = spawn(process.execPath, [CLI_PATH, 'simulate', ...args], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const run = { child, stderr: '', status: once(child, 'close').then(([status]) => status) };
  child.stderr.on('data', (data) => {
    run.stderr += data;
  });
  return run;
}

/** @param {ReturnType<typeof start>} run */
async function finish(run, status = 0) {
  assert.equal(await run.status, status, run.stderr);
  return run.stderr;
}

/**
 * @param {string} what
 * @param {() => boolean} isReady
 */
async function waitFor(what, isReady) {
  for (let tries = 0; !isReady(); tries++) {
    assert.ok(tries < 1200, `gave up waiting for ${what}`);
    await sleep(100);
  }
}

/**
 * @param {string} frames
 * @returns {Promise<{ symbolErrors: number }[]>}
 */
async function localPoints(frames) {
  await finish(start(...STUDY, '--max-frames', frames, '--threads', '1', '-o', 'local.json'));
  return readJson('local.json').points;
}

/**
 * Starts a slowed run, and returns once its second task has saved a checkpoint.
 * @param {string} output
 * @param {string[]} args
 */
async function startMidway(output, ...args) {
  writeFileSync(inFolder('slow'), '');
  const run = start(...STUDY, '--max-frames', '1000', ...ON_SLURM, '-o', output, ...args);
  const checkpoint = [`${output}.shards`, 'shard-2-of-3.json'];
  await waitFor('a checkpoint', () => {
    assert.equal(run.child.exitCode, null, run.stderr);
    return existsSync(inFolder(...checkpoint));
  });
  assert.equal(readJson(...checkpoint).complete, false);
  return { run, job: readFileSync(inFolder(`${output}.shards`, 'job'), 'utf8').trim() };
}

const expected = await localPoints('1000');
assert.ok(expected.some((point) => point.symbolErrors > 0));

const CHECKS = {
  async 'a task killed midway is resubmitted, and the counts equal one machine’s'() {
    const { run, job } = await startMidway('a.json', "--sbatch=--comment=it's $two words");
    const shown = slurm('squeue', '--noheader', `--jobs=${job}_2`, '--format=%P|%l|%k');
    assert.equal(shown.trim(), "short|7:00|it's $two words");
    slurm('scancel', '--signal=KILL', '--batch', `${job}_2`);
    await waitFor('the kill', () => !slurm('squeue', '-hr', '--format=%i').includes(`${job}_2`));
    rmSync(inFolder('slow'));
    assert.match(await finish(run), /Resubmitted the failed shards \(2\)/);
    assert.deepEqual(readJson('a.json').points, expected);
  },

  async 'a finished run extends to more frames'() {
    await finish(
      start(
        '--slurm',
        '--resume',
        '-o',
        'a.json',
        '--plugin',
        'plugin.mjs',
        '--max-frames',
        '1201',
      ),
    );
    assert.deepEqual(readJson('a.json').points, await localPoints('1201'));
  },

  async 'a killed follower finds its job again'() {
    const { run } = await startMidway('b.json');
    run.child.kill('SIGKILL');
    await run.status;
    const again = [...STUDY, '--max-frames', '1000', ...ON_SLURM, '-o', 'b.json'];
    assert.match(await finish(start(...again), 2), /unfinished run/);
    const resumed = start(...again, '--resume');
    await sleep(1500);
    rmSync(inFolder('slow'));
    assert.doesNotMatch(await finish(resumed), /ubmitted/);
    assert.deepEqual(readJson('b.json').points, expected);
  },

  async 'Ctrl-C cancels the job'() {
    const { run } = await startMidway('c.json');
    run.child.kill('SIGINT');
    await finish(run, 130);
    await waitFor('an empty queue', () => slurm('squeue', '--noheader') === '');
    assert.equal(readJson('c.json.shards', 'shard-2-of-3.json').complete, false);
    rmSync(inFolder('slow'));
  },

  async 'scancel stops the run, and --resume finishes it'() {
    const { run, job } = await startMidway('e.json');
    slurm('scancel', job);
    assert.match(await finish(run, 2), new RegExp(`selora: job ${job} was cancelled.*--resume`));
    assert.equal(slurm('squeue', '--noheader'), '');
    rmSync(inFolder('slow'));
    await finish(start('--slurm', '--resume', '-o', 'e.json', '--plugin', 'plugin.mjs'));
    assert.deepEqual(readJson('e.json').points, expected);
  },

  async 'a forgotten --resume keeps the result and its shards'() {
    await finish(
      start('--snr', '0', '--max-frames', '9', '--slurm', '--shards', '1', '-o', 'e.json'),
    );
    assert.deepEqual(readJson('e.json.bak').points, expected);
    assert.equal(readJson('e.json.bak.shards', 'shard-3-of-3.json').complete, true);
  },

  async 'a requeued task goes on from its checkpoint'() {
    const { run, job } = await startMidway('f.json');
    slurm('scontrol', 'requeue', `${job}_2`);
    await waitFor('the requeue', () => listTasks('PENDING').length === 1);
    rmSync(inFolder('slow'));
    // Slurm would hold it back for two minutes. It refuses to start it in the second that it was killed.
    await sleep(1100);
    slurm('scontrol', 'update', `JobId=${job}_2`, 'StartTime=now');
    assert.doesNotMatch(await finish(run), /Resubmitted/);
    assert.deepEqual(readJson('f.json').points, expected);
  },

  async 'a job that cannot start says why, and scancel ends the wait'() {
    for (const [reason, ...flags] of [
      ['PartitionTimeLimit', '--partition', 'short', '--time', '20'],
      ['JobHeldUser', '--sbatch=--hold'],
    ]) {
      const run = start(...STUDY, '--slurm', '--shards', '2', ...flags, '-o', `${reason}.json`);
      await waitFor(reason, () => run.stderr.includes(`Slurm's reason is ${reason}: `));
      slurm('scancel', readFileSync(inFolder(`${reason}.json.shards`, 'job'), 'utf8').trim());
      assert.match(await finish(run, 2), /was cancelled/);
    }
  },

  async 'a throttle holds, and a waiting task that is cancelled stays so'() {
    const { run, job } = await startMidway('g.json', '--sbatch=--array=1-3%2');
    assert.deepEqual(listTasks('RUNNING'), ['1', '2']);
    slurm('scancel', `${job}_3`);
    rmSync(inFolder('slow'));
    assert.match(await finish(run, 2), /JobArrayTaskLimit.*task 3 of job \d+ was cancelled/s);
    assert.equal(readJson('g.json.shards', 'shard-2-of-3.json').complete, true);
  },

  async 'sbatch --quiet and SCANCEL_STATE leave no orphan'() {
    for (const [output, quiet] of [
      ['h.json', '--quiet'],
      ['i.json', '-Qk'],
    ]) {
      Object.assign(process.env, { SCANCEL_STATE: 'PENDING' });
      const { run } = await startMidway(output, `--sbatch=${quiet}`);
      Reflect.deleteProperty(process.env, 'SCANCEL_STATE');
      run.child.kill('SIGINT');
      await finish(run, 130);
      await waitFor('an empty queue', () => slurm('squeue', '--noheader') === '');
      rmSync(inFolder('slow'));
    }
  },

  async 'a refused job, and a shard that always fails, end with the cause'() {
    const refused = start(...STUDY, '--slurm', '--partition', 'none', '-o', 'd.json');
    assert.match(await finish(refused, 2), /^selora: sbatch failed: .*partition.*\n$/i);
    writeFileSync(inFolder('broken'), '');
    const broken = start(...STUDY, '--slurm', '--shards', '1', '-o', 'd.json');
    assert.match(await finish(broken, 2), /shard 1 failed 3 times.*the channel broke/);
  },
};

for (const [name, check] of Object.entries(CHECKS)) {
  await check();
  console.log(`ok  ${name}`);
}
assert.ok(!readdirSync(folder).includes('run'), 'a shell ran text from a path or a label');
