import type { BatchRunner } from './batch.js';
import { FrameStream } from './frame-stream.js';
import type { Tally } from './tally.js';

interface Job {
  readonly stream: FrameStream;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

/** Keeps some runners busy with the batches of unfinished points. */
export class Scheduler {
  readonly #idle: BatchRunner[];
  readonly #afterBatch: () => void;
  readonly #jobs = new Set<Job>();
  #isStopped = false;

  constructor(runners: readonly BatchRunner[], afterBatch: () => void) {
    this.#idle = [...runners];
    this.#afterBatch = afterBatch;
  }

  /** Runs points that share their frames until all have stopped. */
  finish(tallies: readonly Tally[]): Promise<void> {
    const stream = new FrameStream(tallies);
    if (stream.isFinished) return Promise.resolve();
    return new Promise((resolve, reject) => {
      this.#jobs.add({ stream, resolve, reject });
      this.#dispatch();
    });
  }

  /** Starts no more batches, and ignores those under way. */
  stop(): void {
    this.#isStopped = true;
  }

  #dispatch(): void {
    while (this.#idle.length > 0 && !this.#isStopped) {
      const job = this.#chooseJob();
      if (job === undefined) return;
      this.#runBatch(job, this.#idle.pop() as BatchRunner).catch(job.reject);
    }
  }

  /** A stream that nobody is working on comes first: running ahead in another may be wasted. */
  #chooseJob(): Job | undefined {
    let shared: Job | undefined;
    for (const job of this.#jobs) {
      if (job.stream.isIdle) return job;
      if (job.stream.hasFramesLeft) shared ??= job;
    }
    return shared;
  }

  async #runBatch(job: Job, runner: BatchRunner): Promise<void> {
    const batch = job.stream.takeBatch();
    const report = await runner(batch);
    if (this.#isStopped) return;
    job.stream.addReport(batch, report);
    if (job.stream.isFinished) {
      this.#jobs.delete(job);
      job.resolve();
    }
    this.#idle.push(runner);
    this.#dispatch();
    this.#afterBatch();
  }
}
