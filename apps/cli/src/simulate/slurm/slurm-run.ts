import { existsSync, readFileSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { LIMIT_KEYS, mergeResults, type Scenario, type SimulationResult } from '@selora/sim';
import { simulateOnThreads } from '@selora/sim/node';
import { stopSignal, windUpOnSignal } from '../../shared/ending.js';
import { printNote } from '../../shared/terminal.js';
import { readResultFile } from '../../study/files.js';
import type { ResultFile } from '../../study/result-file.js';
import { hasSamePoints } from '../choose-scenario.js';
import type { SimulateFlags } from '../command.js';
import { findJob } from './commands.js';
import { endJob, followJob, pause, startJob } from './job.js';
import { SbatchOptions } from './sbatch-options.js';
import type { ShardFolder } from './shard-folder.js';

/** A shard that gains no frame in this many attempts in a row ends the run. */
const MAX_IDLE_ATTEMPTS = 3;
/** NFS may go on showing a folder as it was for 60 s. */
const LATE_SHARD_MS = 90_000;
const LOOK_AGAIN_MS = 500;

/** Runs a scenario as a job array, and merges its shards. After Ctrl-C it gives undefined. */
export async function runOnSlurm(
  asked: Scenario,
  folder: ShardFolder,
  flags: SimulateFlags,
  file: ResultFile | undefined,
): Promise<SimulationResult | undefined> {
  const isResumed = Boolean(flags.resume) && existsSync(folder.path);
  if (isResumed && file !== undefined && isMergedFrom(folder, file.path)) file.adopt();
  const scenario = await prepareFolder(asked, folder, flags);
  const options = new SbatchOptions(flags, folder.indices.length);
  const isDone = await windUpOnSignal(async (signal) => {
    // A follower that was killed, or lost its terminal, has left its job running.
    if (isResumed) await followEarlierJob(folder, options, signal);
    return runShards(scenario, folder, options, signal);
  });
  if (!isDone && stopSignal.reason === 'SIGHUP') {
    printNote('The terminal has closed: the job goes on. Add --resume to follow it again.');
    return undefined;
  }
  if (!isDone) {
    if (folder.job !== undefined) await endJob(folder.job);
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

/** False if another study has been written to `path` since the folder's run. */
function isMergedFrom(folder: ShardFolder, path: string): boolean {
  try {
    return isDeepStrictEqual(readResultFile(path).scenario, folder.readScenario());
  } catch {
    return false;
  }
}

/** Gives the scenario that the shards are to end with, which has all the points that they hold. */
async function prepareFolder(
  asked: Scenario,
  folder: ShardFolder,
  { resume, plugin, output }: SimulateFlags,
): Promise<Scenario> {
  if (!resume && folder.job !== undefined) {
    throw new Error(`${folder.path} holds an unfinished run: add --resume, or delete it`);
  }
  if (resume && !existsSync(folder.path) && existsSync(output as string)) {
    throw new Error(`cannot resume ${output} on Slurm: its shards are not in ${folder.path}`);
  }
  if (resume) folder.requireSavedCount();
  // A run that is aborted before it starts makes every check, without a wait in the queue.
  const shards = resume ? folder.indices.flatMap((index) => folder.readShard(index) ?? []) : [];
  const distinct = new Map(shards.map((shard) => [JSON.stringify(shard.scenario), shard]));
  const signal = AbortSignal.abort();
  let scenario = asked;
  for (const saved of distinct.size > 0 ? distinct.values() : [undefined]) {
    const shard = saved?.shard ?? { index: 1, count: folder.indices.length };
    const options = { pluginModule: plugin, shard, resume: saved, signal };
    ({ scenario } = await simulateOnThreads(scenario, options));
  }
  if (!resume) folder.clear();
  folder.prepare(scenario, plugin);
  return scenario;
}

async function followEarlierJob(
  folder: ShardFolder,
  options: SbatchOptions,
  signal: AbortSignal,
): Promise<void> {
  // The follower may have died before it could note the job's number.
  const queued = await findJob(folder.scriptPath, options.clusters).catch(() => undefined);
  if (queued !== undefined) folder.job = queued;
  if (folder.job !== undefined) await followToItsEnd(folder, [], signal);
}

/** Submits the unfinished shards until there are none. False if it was interrupted. */
async function runShards(
  scenario: Scenario,
  folder: ShardFolder,
  options: SbatchOptions,
  signal: AbortSignal,
): Promise<boolean> {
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
    const loggedAtMs = folder.indices.map((index) => folder.loggedAtMs(index));
    const job = await startJob(folder.scriptPath, tasks, options, signal);
    if (job === undefined) break;
    folder.job = job;
    const which = isRetry ? `the failed shards (${tasks.join(', ')})` : `${tasks.length} shards`;
    printNote(`${isRetry ? 'Resubmitted' : 'Submitted'} ${which} as job ${job}.`);
    const completed = await followToItsEnd(folder, tasks, signal, loggedAtMs);
    await awaitShards(completed, scenario, folder, signal);
  }
  return false;
}

/** Follows the folder's job, and gives the tasks that completed. Throws if any was cancelled. */
async function followToItsEnd(
  folder: ShardFolder,
  submitted: readonly number[],
  signal: AbortSignal,
  loggedAtMs = folder.indices.map((index) => folder.loggedAtMs(index)),
): Promise<number[]> {
  const job = folder.job as string;
  const states = await followJob(job, submitted, folder.indices.length, signal);
  if (signal.aborted) return [];
  folder.refresh();
  // Slurm keeps no record of a task that is cancelled before it starts.
  const neverRan = (index: number): boolean =>
    states.get(index) === 'PENDING' && folder.loggedAtMs(index) === loggedAtMs[index - 1];
  const cancelled = folder.indices.filter((i) => states.get(i) === 'CANCELLED' || neverRan(i));
  if (cancelled.length > 0) {
    const part = cancelled.length < states.size ? `task ${cancelled.join(', ')} of ` : '';
    throw new Error(`${part}job ${job} was cancelled; the shards are kept: add --resume to go on`);
  }
  return folder.indices.filter((index) => states.get(index) === 'COMPLETED');
}

/** Waits for the shards of tasks that have completed, which a shared disk may show late. */
async function awaitShards(
  indices: readonly number[],
  scenario: Scenario,
  folder: ShardFolder,
  signal: AbortSignal,
): Promise<void> {
  const isLate = (index: number): boolean => {
    try {
      const shard = folder.readShard(index);
      return shard === undefined || !isFinished(shard, scenario);
    } catch {
      // Its name may show before its bytes do.
      return true;
    }
  };
  let late = indices.filter(isLate);
  if (late.length > 0) printNote(`Waiting for shard ${late.join(', ')} to show on this machine.`);
  for (let waitedMs = 0; late.length > 0 && !signal.aborted; waitedMs += LOOK_AGAIN_MS) {
    if (waitedMs >= LATE_SHARD_MS) {
      throw new Error(
        `task ${late[0]} completed, but its shard has not shown: check that the nodes share ${folder.path}, then add --resume`,
      );
    }
    await pause(LOOK_AGAIN_MS, signal);
    folder.refresh();
    late = late.filter(isLate);
  }
}

function isFinished({ complete, scenario }: SimulationResult, wanted: Scenario): boolean {
  return (
    complete &&
    hasSamePoints(scenario, wanted) &&
    LIMIT_KEYS.every((key) => scenario[key] === wanted[key])
  );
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
