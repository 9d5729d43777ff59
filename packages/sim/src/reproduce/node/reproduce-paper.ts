import { availableParallelism } from 'node:os';
import { requireInteger } from '@selora/dsp';
import { Thread } from '../../node/thread.js';
import { installedVersions } from '../../node/versions.js';
import { costOf, type Job, listJobs, type Measurements } from '../jobs.js';
import { analyse, type Reproduction } from '../reproduction.js';

export interface ReproduceOptions {
  /** The frames to spend, as a multiple of the full run's: above 0, and at most 100. */
  readonly budget: number;
  /** 1 by default. The counts depend on it and on the budget alone. */
  readonly seed?: number;
  /** 1 to 256; by default, one for each core that this process may use. */
  readonly threads?: number;
  /** Called with a guess at how much is done, from 0 to 1. */
  readonly onProgress?: (fraction: number) => void;
}

/** Measures the paper's table and figures, with its Algorithm 1 and with the search detector. */
export async function reproducePaper(options: ReproduceOptions): Promise<Reproduction> {
  const { budget, seed = 1, threads = Math.min(256, availableParallelism()), onProgress } = options;
  if (!(budget > 0 && budget <= 100)) {
    throw new RangeError(`budget must be above 0 and at most 100, got ${budget}`);
  }
  requireInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  requireInteger('threads', threads, 1, 256);
  const jobs = listJobs({ seed, budget });
  const totalCost = jobs.reduce((sum, job) => sum + costOf(job), 0);
  const answers: Partial<Measurements>[] = [];
  const url = new URL('./worker.js', import.meta.url);
  const pool = Array.from({ length: threads }, () => new Thread<Job, Partial<Measurements>>(url));
  // The threads share one iterator, so each takes the next job that nobody has.
  const queue = jobs.entries();
  let doneCost = 0;
  try {
    await Promise.all(
      pool.map(async (thread) => {
        for (const [index, job] of queue) {
          onProgress?.(doneCost / totalCost);
          answers[index] = await thread.run(job);
          doneCost += costOf(job);
        }
      }),
    );
  } finally {
    await Promise.all(pool.map((thread) => thread.stop()));
  }
  return analyse(
    { versions: installedVersions(), seed, budget },
    {
      points: answers.flatMap((answer) => answer.points ?? []),
      likelihoodChecks: answers.flatMap((answer) => answer.likelihoodChecks ?? []),
      jointMlChecks: answers.flatMap((answer) => answer.jointMlChecks ?? []),
    },
  );
}
