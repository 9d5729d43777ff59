import type { FrameSource } from './batch.js';
import { FrameStream } from './frame-stream.js';
import type { BatchRunner } from './runner.js';
import type { Tally } from './tally.js';

/** Runs points that share their frames until all have stopped. */
export type Finish<Link> = (source: FrameSource<Link>, tallies: readonly Tally[]) => Promise<void>;

export interface Watch {
  readonly signal?: AbortSignal;
  /** Called at the start, and then at most ten times a second. If it throws, so does the run. */
  readonly onProgress?: () => void;
}

const PROGRESS_MS = 100;

/**
 * Keeps some runners busy with the points that `work` asks for, until it ends. Gives false if the
 * signal ended it first. The tallies then hold whole frames, in order, and can be gone on from.
 */
export async function schedule<Link>(
  runners: readonly BatchRunner<Link>[],
  work: (finish: Finish<Link>) => Promise<unknown>,
  { signal, onProgress }: Watch = {},
): Promise<boolean> {
  let reportedAtMs = Number.NEGATIVE_INFINITY;
  const report = (): void => {
    if (performance.now() - reportedAtMs < PROGRESS_MS) return;
    reportedAtMs = performance.now();
    onProgress?.();
  };
  report();
  if (signal?.aborted) return false;
  return new Promise((resolve, reject) => {
    const end = (settle: () => void): void => {
      scheduler.stop();
      signal?.removeEventListener('abort', abort);
      settle();
    };
    const abort = (): void => end(() => resolve(false));
    const fail = (error: unknown): void => end(() => reject(error));
    const scheduler = new Scheduler(runners, report, fail);
    signal?.addEventListener('abort', abort);
    work(scheduler.finish).then(() => end(() => resolve(true)), fail);
  });
}

interface Job<Link> {
  readonly stream: FrameStream<Link>;
  readonly resolve: () => void;
}

class Scheduler<Link> {
  readonly #idle: BatchRunner<Link>[];
  readonly #afterBatch: () => void;
  readonly #fail: (error: unknown) => void;
  readonly #jobs = new Set<Job<Link>>();
  #isStopped = false;

  constructor(
    runners: readonly BatchRunner<Link>[],
    afterBatch: () => void,
    fail: (error: unknown) => void,
  ) {
    this.#idle = [...runners];
    this.#afterBatch = afterBatch;
    this.#fail = fail;
  }

  readonly finish: Finish<Link> = (source, tallies) => {
    const stream = new FrameStream(source, tallies);
    if (stream.isFinished) return Promise.resolve();
    return new Promise((resolve) => {
      this.#jobs.add({ stream, resolve });
      this.#dispatch();
    });
  };

  /** Starts no more batches, and ignores those under way. */
  stop(): void {
    this.#isStopped = true;
  }

  #dispatch(): void {
    while (this.#idle.length > 0 && !this.#isStopped) {
      const job = this.#chooseJob();
      if (job === undefined) return;
      this.#runBatch(job, this.#idle.pop() as BatchRunner<Link>).catch(this.#fail);
    }
  }

  /** A stream that nobody is working on comes first: running ahead in another may be wasted. */
  #chooseJob(): Job<Link> | undefined {
    let shared: Job<Link> | undefined;
    for (const job of this.#jobs) {
      if (job.stream.isIdle) return job;
      if (job.stream.hasFramesLeft) shared ??= job;
    }
    return shared;
  }

  async #runBatch(job: Job<Link>, runner: BatchRunner<Link>): Promise<void> {
    const batch = job.stream.takeBatch();
    const report = await runner(batch);
    if (this.#isStopped) return;
    job.stream.addReport(batch, report);
    if (job.stream.isFinished) this.#jobs.delete(job);
    this.#idle.push(runner);
    this.#dispatch();
    // Before the job is resolved, so that a run cannot end well after this has thrown.
    this.#afterBatch();
    if (job.stream.isFinished) job.resolve();
  }
}
