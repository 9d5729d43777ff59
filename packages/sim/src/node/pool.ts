import { availableParallelism } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { requireInteger } from '@selora/dsp';
import type { Batch, BatchFunction, BatchReport } from '../engine/batch.js';
import type { BatchRunner } from '../engine/runner.js';
import { Thread } from './thread.js';

const MAX_THREADS = 256;

/** The number of threads asked for, checked; by default, one for each core that may be used. */
export function countThreads(threads = Math.min(MAX_THREADS, availableParallelism())): number {
  requireInteger('threads', threads, 1, MAX_THREADS);
  return threads;
}

/** Lends `run` some threads, on each of which the module at `url` calls {@link serveBatches}. */
export async function withThreads<Link, Result>(
  threads: number,
  url: URL,
  workerData: unknown,
  run: (runners: readonly BatchRunner<Link>[]) => Promise<Result>,
): Promise<Result> {
  const pool = Array.from(
    { length: threads },
    () => new Thread<Batch<Link>, BatchReport>(url, workerData),
  );
  try {
    return await run(pool.map((thread) => thread.run));
  } finally {
    await Promise.all(pool.map((thread) => thread.stop()));
  }
}

export function serveBatches<Link>(runBatch: BatchFunction<Link>): void {
  parentPort?.on('message', (batch: Batch<Link>) => parentPort?.postMessage(runBatch(batch)));
}
