// Starting, following and ending one job array, through a controller that may be slow to answer.
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf } from '@selora/commands';
import { ProgressBar } from '../../shared/progress.js';
import { printNote } from '../../shared/terminal.js';
import * as slurm from './commands.js';
import type { SbatchOptions } from './sbatch-options.js';

/** The waits before each further try of sbatch or scancel. */
const RETRY_WAITS_MS = [1000, 3000, 10_000, 30_000, 60_000];
/** Someone who has pressed Ctrl-C will not wait as long. */
const CANCEL_TRIES = 3;
const MAX_POLL_FAILURES = 20;
const FIRST_POLL_MS = 500;
const POLL_GROWTH = 1.15;
/** Well under the 300 s for which Slurm, by default, remembers how a task ended. */
const SLOWEST_POLL_MS = 30_000;

/** The reasons for waiting that will not pass by themselves, and what to do. */
const ADVICE: readonly [reason: RegExp, advice: string][] = [
  [/TimeLimit$|MaxWall/, 'press Ctrl-C, and go on with --resume and a shorter --time'],
  [/^JobHeldUser/, '`scontrol release` lets it start'],
  [/^JobHeldAdmin|held/, 'it is held, which an administrator may have to undo'],
  [/^Partition(Down|Inactive)/, 'another --partition may be up'],
  [/Never|^Invalid|^BadConstraints|^Partition|PerJob/, 'it cannot start as it was submitted'],
];

/** Waits, or less long if `signal` is aborted. */
export function pause(waitMs: number, signal: AbortSignal): Promise<void> {
  return sleep(waitMs, undefined, { signal }).catch(() => {});
}

/** Submits the tasks once, however often it has to ask. Undefined if it was interrupted first. */
export async function startJob(
  scriptPath: string,
  tasks: readonly number[],
  options: SbatchOptions,
  signal: AbortSignal,
): Promise<slurm.JobName | undefined> {
  const find = (): Promise<slurm.JobName | undefined> =>
    slurm.findJob(scriptPath, options.clusters);
  for (let tries = 0; ; tries++) {
    try {
      // A request that got no answer may still have made a job.
      const earlier = tries > 0 ? await find() : undefined;
      if (earlier !== undefined || signal.aborted) return earlier;
      const job = (await slurm.submit(scriptPath, options.forTasks(tasks))) ?? (await find());
      if (job === undefined) throw new Error('sbatch gave no job number');
      return job;
    } catch (error) {
      if (!(error instanceof slurm.SlurmError && error.isPassing)) throw error;
      if (tries === RETRY_WAITS_MS.length) {
        throw new Error(`${error.message}; if the job was queued all the same, --resume finds it`);
      }
      if (!signal.aborted) printNote(`${error.message.replace(/\s+/g, ' ')}; trying again.`);
      await pause(RETRY_WAITS_MS[tries], signal);
    }
  }
}

/** Cancels the job, and makes sure of it, since scancel succeeds even if it matched nothing. */
export async function endJob(job: slurm.JobName): Promise<void> {
  const isOver = (task: slurm.Task): boolean => slurm.hasEnded(task) || task.state === 'COMPLETING';
  let why = 'scancel left it in the queue';
  for (let tries = 0; tries < CANCEL_TRIES; tries++) {
    if (tries > 0) await sleep(RETRY_WAITS_MS[tries - 1]);
    try {
      await slurm.cancel(job);
      if ([...(await slurm.listTasks(job)).values()].every(isOver)) return;
    } catch (error) {
      why = causeOf(error);
    }
  }
  throw new Error(`job ${job} may still run (${why}): end it with ${slurm.cancelCommand(job)}`);
}

/** Says each reason for waiting once, also where there is no progress bar. */
function explainWaits(job: slurm.JobName, tasks: readonly slurm.Task[], told: Set<string>): void {
  for (const { state, reason } of tasks) {
    if (state !== 'PENDING' || reason === 'None' || told.has(reason)) continue;
    told.add(reason);
    const advice = ADVICE.find(([pattern]) => pattern.test(reason))?.[1];
    printNote(`Job ${job} waits, and Slurm's reason is ${reason}${advice ? `: ${advice}` : ''}.`);
  }
}

/**
 * Waits until the job has ended, asking less and less often, or until `signal`.
 *
 * @param submitted The tasks that were just submitted; none for a job of an earlier run.
 * @returns The state in which each task that was waiting or running was last seen.
 */
export async function followJob(
  job: slurm.JobName,
  submitted: readonly number[],
  shardCount: number,
  signal: AbortSignal,
): Promise<Map<number, string>> {
  const states = new Map(submitted.map((index) => [index, 'PENDING']));
  const bar = new ProgressBar();
  const told = new Set<string>();
  let failures = 0;
  try {
    for (let waitMs = FIRST_POLL_MS; !signal.aborted; waitMs *= POLL_GROWTH) {
      try {
        const tasks = await slurm.listTasks(job);
        failures = 0;
        for (const [index, task] of tasks) {
          const isLive = !slurm.hasEnded(task) && task.state !== 'COMPLETING';
          if (isLive || states.has(index)) states.set(index, task.state);
        }
        const left = [...tasks.values()].filter((task) => !slurm.hasEnded(task));
        if (left.length === 0) break;
        explainWaits(job, left, told);
        const pending = left.filter(({ state }) => state === 'PENDING').length;
        const detail = `job ${job}: ${left.length - pending} running, ${pending} pending`;
        bar.update(1 - left.length / shardCount, detail);
      } catch (error) {
        // A busy controller often fails to answer, while the job goes on.
        if (++failures === MAX_POLL_FAILURES) {
          throw new Error(`${causeOf(error)}; job ${job} may go on, and --resume follows it again`);
        }
      }
      await pause(Math.min(waitMs, SLOWEST_POLL_MS), signal);
    }
    return states;
  } finally {
    bar.clear();
  }
}
