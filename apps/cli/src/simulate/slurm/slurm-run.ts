import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { mergeResults, type Scenario, type SimulationResult } from '@selora/sim';
import { simulateOnThreads } from '@selora/sim/node';
import { stopSignal, windUpOnSignal } from '../../shared/ending.js';
import { ProgressBar } from '../../shared/progress.js';
import { printNote } from '../../shared/terminal.js';
import type { SimulateFlags } from '../command.js';
import { cancelJob, type JobName, listTaskStates, submitArray } from './commands.js';
import type { ShardFolder } from './shard-folder.js';

/** A shard that gains no frame in this many attempts in a row ends the run. */
const MAX_IDLE_ATTEMPTS = 3;
const MAX_POLL_FAILURES = 20;
const FIRST_POLL_MS = 500;
const SLOWEST_POLL_MS = 30_000;

/** Runs a scenario as a job array, and merges its shards. After Ctrl-C it gives undefined. */
export async function runOnSlurm(
  scenario: Scenario,
  folder: ShardFolder,
  flags: SimulateFlags,
): Promise<SimulationResult | undefined> {
  await prepareFolder(scenario, folder, flags);
  const isFinished = await windUpOnSignal((signal) => runShards(scenario, folder, flags, signal));
  if (!isFinished && stopSignal.reason === 'SIGHUP') {
    printNote('The terminal has closed: the job goes on. Add --resume to follow it again.');
    return undefined;
  }
  if (!isFinished) {
    if (folder.job !== undefined) await cancelJob(folder.job);
    printNote('Interrupted: the job is cancelled and its shards are kept. Add --resume to go on.');
    return undefined;
  }
  const merged = mergeResults(
    folder.indices.map((index) => ({
      name: folder.fileOf(index, 'json'),
      result: folder.readShard(index) as SimulationResult,
    })),
  );
  folder.job = undefined;
  return { ...merged, scenario };
}

async function prepareFolder(
  scenario: Scenario,
  folder: ShardFolder,
  { resume, plugin, output }: SimulateFlags,
): Promise<void> {
  if (!resume && folder.job !== undefined) {
    throw new Error(`${folder.path} holds an unfinished run: add --resume, or delete it`);
  }
  if (resume && !existsSync(folder.path) && existsSync(output as string)) {
    throw new Error(`cannot resume ${output} on Slurm: its shards are not in ${folder.path}`);
  }
  if (resume) folder.requireSavedCount();
  // A run that is aborted before it starts makes every check, without a wait in the queue.
  const saved = resume ? folder.indices.map((i) => folder.readShard(i)).find(Boolean) : undefined;
  const shard = saved?.shard ?? { index: 1, count: folder.indices.length };
  const signal = AbortSignal.abort();
  await simulateOnThreads(scenario, { pluginModule: plugin, shard, resume: saved, signal });
  if (!resume) folder.clear();
  folder.prepare(scenario, plugin);
}

/** Submits the unfinished shards until there are none. False if it was interrupted. */
async function runShards(
  scenario: Scenario,
  folder: ShardFolder,
  flags: SimulateFlags,
  signal: AbortSignal,
): Promise<boolean> {
  // A follower that was killed, or lost its terminal, has left its job running.
  if (folder.job !== undefined) await follow(folder.job, folder, signal);
  const attempts = new Map<number, { frames: number; idle: number }>();
  while (!signal.aborted) {
    const isRetry = attempts.size > 0;
    const tasks: number[] = [];
    for (const index of folder.indices) {
      const shard = folder.readShard(index);
      if (shard !== undefined && isFinished(shard, scenario)) continue;
      const frames = shard?.points.reduce((sum, point) => sum + point.frames, 0) ?? 0;
      const before = attempts.get(index);
      const idle = before?.frames === frames ? before.idle + 1 : 0;
      if (idle === MAX_IDLE_ATTEMPTS) throw describeFailure(folder, index);
      attempts.set(index, { frames, idle });
      tasks.push(index);
    }
    if (tasks.length === 0) return true;
    const job = await submitArray(folder.scriptPath, tasks, sbatchOptions(flags));
    folder.job = job;
    const which = isRetry ? `the failed shards (${tasks.join(', ')})` : `${tasks.length} shards`;
    printNote(`${isRetry ? 'Resubmitted' : 'Submitted'} ${which} as job ${job}.`);
    await follow(job, folder, signal);
  }
  return false;
}

function isFinished({ complete, scenario }: SimulationResult, wanted: Scenario): boolean {
  return (
    complete && scenario.minErrors === wanted.minErrors && scenario.maxFrames === wanted.maxFrames
  );
}

function sbatchOptions({ threads, partition, time, sbatch = [] }: SimulateFlags): string[] {
  // The script keeps its own log: Slurm would expand a % in the path of one.
  const options = ['--job-name=selora', '--output=/dev/null', `--cpus-per-task=${threads ?? 1}`];
  if (partition !== undefined) options.push(`--partition=${partition}`);
  if (time !== undefined) options.push(`--time=${time}`);
  return [...options, ...sbatch];
}

/** Waits until the job has left the queue, asking less and less often, or until `signal`. */
async function follow(job: JobName, folder: ShardFolder, signal: AbortSignal): Promise<void> {
  const bar = new ProgressBar();
  let failures = 0;
  try {
    for (let waitMs = FIRST_POLL_MS; !signal.aborted; waitMs *= 1.15) {
      try {
        const states = await listTaskStates(job);
        if (states.length === 0) return;
        failures = 0;
        const running = states.filter((state) => state !== 'PENDING').length;
        const detail = `job ${job}: ${running} running, ${states.length - running} pending`;
        bar.update(1 - states.length / folder.indices.length, detail);
      } catch (error) {
        // A busy controller often fails to answer, while the job goes on.
        if (++failures === MAX_POLL_FAILURES) throw error;
      }
      await sleep(Math.min(waitMs, SLOWEST_POLL_MS), undefined, { signal }).catch(() => {});
    }
  } finally {
    bar.clear();
  }
}

function describeFailure(folder: ShardFolder, index: number): Error {
  const logPath = folder.fileOf(index, 'log');
  const log = existsSync(logPath) ? readFileSync(logPath, 'utf8').trim() : undefined;
  const why =
    log === undefined
      ? `it wrote no log: check that the nodes can reach ${folder.path}`
      : `${logPath} ends: ${log.split('\n').at(-1)?.slice(0, 300) || '(empty; see sacct)'}`;
  return new Error(`shard ${index} failed ${MAX_IDLE_ATTEMPTS} times with no progress; ${why}`);
}
