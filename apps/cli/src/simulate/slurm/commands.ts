import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** A job as `sbatch --parsable` names it: `ID`, or `ID;CLUSTER`. */
export type JobName = string;

/** One task of an array, as squeue shows it. */
export interface Task {
  /** Such as PENDING, RUNNING, COMPLETED, CANCELLED or TIMEOUT. */
  readonly state: string;
  /** Why it waits, such as Priority or PartitionTimeLimit. */
  readonly reason: string;
}

const TIMEOUT_MS = 120_000;

/** The states that a task never leaves. */
const END_STATES = [
  'BOOT_FAIL',
  'CANCELLED',
  'COMPLETED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'REVOKED',
  'TIMEOUT',
];

/** These variables hide jobs from squeue, spare them from scancel, or make sbatch block. */
const MISLEADING_VARIABLE = /^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/;

/** What Slurm says when its controller is busy or away. The request may have got through. */
const NO_ANSWER =
  /timed out|unable to contact|temporarily|try again|zero bytes|connection (refused|reset)/i;

/** One of Slurm's programs failed. */
export class SlurmError extends Error {
  constructor(
    message: string,
    /** False if Slurm refused, which it would do again. */
    readonly isPassing: boolean,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export function hasEnded({ state }: Task): boolean {
  return END_STATES.includes(state);
}

/** Runs one of Slurm's programs, with no shell, and gives what it printed. */
async function call(program: string, args: readonly string[]): Promise<string> {
  const variables = Object.entries(process.env).filter(([name]) => !MISLEADING_VARIABLE.test(name));
  try {
    const options = { env: Object.fromEntries(variables), timeout: TIMEOUT_MS, maxBuffer: 2 ** 26 };
    return (await promisify(execFile)(program, args, options)).stdout;
  } catch (cause) {
    const { code, signal, stderr = '' } = cause as Record<string, string | undefined>;
    const missing = 'it was not found; run --slurm on a machine that can submit Slurm jobs';
    const why = code === 'ENOENT' ? missing : stderr.trim() || 'it gave no answer';
    const isPassing = Boolean(signal) || NO_ANSWER.test(stderr);
    throw new SlurmError(`${program} failed: ${why}`, isPassing, { cause });
  }
}

function splitName(job: JobName): { id: string; cluster: string[] } {
  const [id, cluster] = job.split(';');
  return { id, cluster: cluster ? [`--clusters=${cluster}`] : [] };
}

/** Submits a script. It gives undefined if sbatch succeeded and named no job. */
export async function submit(
  scriptPath: string,
  options: readonly string[],
): Promise<JobName | undefined> {
  return /^\d+(;\S+)?$/m.exec(await call('sbatch', [...options, '--parsable', scriptPath]))?.[0];
}

/** This user's pending or running array of the script, on the given clusters or else the usual one. */
export async function findJob(scriptPath: string, clusters?: string): Promise<JobName | undefined> {
  const args = ['--noheader', '--all', `--user=${process.getuid?.()}`, '--format=%F|%T|%o'];
  if (clusters !== undefined) args.push(`--clusters=${clusters}`);
  let suffix = '';
  for (const line of (await call('squeue', args)).split('\n')) {
    if (line.startsWith('CLUSTER: ')) suffix = `;${line.slice('CLUSTER: '.length).trim()}`;
    const [, id, state, command] = /^(\d+)\|(\w+)\|(.*)$/.exec(line) ?? [];
    if (command === scriptPath && state !== 'COMPLETING') return id + suffix;
  }
  return undefined;
}

/** The tasks by their numbers. Those that have ended show until Slurm forgets them. */
export async function listTasks(job: JobName): Promise<Map<number, Task>> {
  const { id, cluster } = splitName(job);
  const args = ['--noheader', '--all', '--array', '--states=all', '--format=%K|%T|%r'];
  try {
    const listing = await call('squeue', [...cluster, ...args, `--jobs=${id}`]);
    const rows = [...listing.matchAll(/^(\d+)\|([A-Z_]+)\|(.*)$/gm)];
    return new Map(rows.map(([, index, state, reason]) => [Number(index), { state, reason }]));
  } catch (error) {
    if (/invalid job id/i.test((error as Error).message)) return new Map();
    throw error;
  }
}

export async function cancel(job: JobName): Promise<void> {
  const { id, cluster } = splitName(job);
  await call('scancel', [...cluster, id]);
}

/** The command with which a person ends the job. */
export function cancelCommand(job: JobName): string {
  const { id, cluster } = splitName(job);
  return ['scancel', ...cluster, id].join(' ');
}
