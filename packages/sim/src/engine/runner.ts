import type { Batch, BatchFunction, BatchReport } from './batch.js';

/** Somewhere to run batches, one at a time: this thread or another. */
export type BatchRunner<Link> = (batch: Batch<Link>) => Promise<BatchReport>;

/** How long a run may keep this thread before timers and input get their turn. */
const TURN_MS = 50;

export function runnerOnThisThread<Link>(runBatch: BatchFunction<Link>): BatchRunner<Link> {
  let turnStartMs = performance.now();
  return async (batch) => {
    const report = runBatch(batch);
    if (performance.now() - turnStartMs > TURN_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      turnStartMs = performance.now();
    }
    return report;
  };
}
