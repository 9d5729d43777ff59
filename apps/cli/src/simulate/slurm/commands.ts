import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** A job as `sbatch --parsable` names it: `ID`, or `ID;CLUSTER`. */
export type JobName = string;

const TIMEOUT_MS = 120_000;

/** Runs one of Slurm's programs, with no shell, and gives what it printed. */
async function call(program: string, args: readonly string[]): Promise<string> {
  // SQUEUE_* variables hide jobs from squeue, which would make running ones look finished.
  const variables = Object.entries(process.env).filter(([name]) => !name.startsWith('SQUEUE_'));
  try {
    const options = { env: Object.fromEntries(variables), timeout: TIMEOUT_MS };
    return (await promisify(execFile)(program, args, options)).stdout;
  } catch (cause) {
    const { code, stderr } = cause as { code?: string; stderr?: string };
    const missing = 'it was not found; run --slurm on a machine that can submit Slurm jobs';
    const why = code === 'ENOENT' ? missing : stderr?.trim() || 'it gave no answer';
    throw new Error(`${program} failed: ${why}`, { cause });
  }
}

function splitName(job: JobName): { id: string; cluster: string[] } {
  const [id, cluster] = job.split(';');
  return { id, cluster: cluster ? [`--clusters=${cluster}`] : [] };
}

/** Submits a script as an array with the given task numbers, which must be in rising order. */
export async function submitArray(
  scriptPath: string,
  tasks: readonly number[],
  options: readonly string[],
): Promise<JobName> {
  const args = [...options, '--parsable', `--array=${tasks.join(',')}`, scriptPath];
  const job = /^\d+(;\S+)?$/m.exec(await call('sbatch', args))?.[0];
  if (job === undefined) throw new Error('sbatch gave no job number');
  return job;
}

/** The state of each task that is still pending or running. */
export async function listTaskStates(job: JobName): Promise<string[]> {
  const { id, cluster } = splitName(job);
  const args = [...cluster, '--noheader', '--all', '--array', `--jobs=${id}`, '--format=%T'];
  try {
    return (await call('squeue', args)).match(/^[A-Z_]+$/gm) ?? [];
  } catch (error) {
    // Slurm forgets a job some minutes after its end.
    if (/invalid job id/i.test((error as Error).message)) return [];
    throw error;
  }
}

export async function cancelJob(job: JobName): Promise<void> {
  const { id, cluster } = splitName(job);
  await call('scancel', [...cluster, id]);
}
