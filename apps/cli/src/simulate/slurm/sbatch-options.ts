import { printNote } from '../../shared/terminal.js';
import type { SimulateFlags } from '../command.js';

// sbatch takes any unambiguous start of a long option.
const ARRAY = /^(?:--ar(?:r|ra|ray)?=|-a\s*)([^%]*)(?:%(.*))?$/;
const CLUSTERS = /^(?:--clusters?=|-M\s*)(.+)$/;
/** One hides the job's number, and the other holds it back until the job has ended. */
const HIDES_THE_JOB = /^(--qu(i|ie|iet)?|-Q|--wait|-W)$/;

/** What the user asks of sbatch, less what would lose the job. */
export class SbatchOptions {
  /** The clusters that the job may be sent to, if the user named any. */
  readonly clusters: string | undefined;
  readonly #options: string[];
  /** `%N`, for at most N tasks at once. */
  readonly #throttle: string = '';

  constructor({ threads, partition, time, sbatch = [] }: SimulateFlags, shardCount: number) {
    // The script keeps its own log: Slurm would expand a % in the path of one.
    this.#options = ['--job-name=selora', '--output=/dev/null', `--cpus-per-task=${threads ?? 1}`];
    if (partition !== undefined) this.#options.push(`--partition=${partition}`);
    if (time !== undefined) this.#options.push(`--time=${time}`);
    for (const option of sbatch) {
      const [, tasks, limit] = ARRAY.exec(option) ?? [];
      this.clusters = CLUSTERS.exec(option)?.[1] ?? this.clusters;
      if (HIDES_THE_JOB.test(option)) {
        printNote(`warning: ${option} is left out, since it keeps sbatch from naming the job.`);
      } else if (tasks === undefined) {
        this.#options.push(option);
      } else {
        this.#throttle = limit === undefined ? '' : `%${limit}`;
        if (tasks === '' || tasks === `1-${shardCount}`) continue;
        printNote(`warning: the array has ${shardCount} tasks, not ${tasks}; --shards sets that.`);
      }
    }
  }

  /** The options for an array of these tasks, which must be in rising order. */
  forTasks(tasks: readonly number[]): string[] {
    return [...this.#options, `--array=${tasks.join(',')}${this.#throttle}`];
  }
}
