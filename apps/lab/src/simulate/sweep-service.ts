// On workers: one leads a sweep, and each of the others runs the batches that it hands out.
import { formatResult } from '@selora/commands/simulate';
import {
  createSimulator,
  type Scenario,
  type Shard,
  type SimulationResult,
  simulateOn,
} from '@selora/sim';

/** A checkpoint comes this often, or more seldom if making one takes over this share of the time. */
const CHECKPOINT = { ms: 300, share: 0.05 };

type Simulator = ReturnType<typeof createSimulator>;
export type Batch = Parameters<Simulator>[0];
export type BatchReport = ReturnType<Simulator>;

export interface Sweep {
  readonly scenario: Scenario;
  /** A result file's text, to go on from. */
  readonly resumeText?: string;
  readonly workers: number;
}

let simulator: Simulator | undefined;

export function runBatch(batch: Batch, shard?: Shard): BatchReport {
  simulator ??= createSimulator({ shard });
  return simulator(batch);
}

const stopping = new AbortController();

export function stop(): void {
  stopping.abort();
}

/** Gives the text of the result file, which is not `complete` if it was stopped. */
export async function lead(
  { scenario, resumeText, workers }: Sweep,
  runOn: (worker: number, batch: Batch, shard?: Shard) => Promise<BatchReport>,
  onCheckpoint: (resultText: string, share: number) => void,
): Promise<string> {
  const resume: SimulationResult | undefined = resumeText && JSON.parse(resumeText);
  const shard = resume?.shard;
  const runners = Array.from(
    { length: workers },
    (_, worker) => (batch: Batch) => runOn(worker, batch, shard),
  );
  let dueMs = 0;
  const result = await simulateOn(runners, scenario, {
    resume,
    shard,
    signal: stopping.signal,
    onProgress(progress) {
      const startMs = performance.now();
      if (startMs < dueMs) return;
      onCheckpoint(formatResult(progress.result()), progress.fraction);
      dueMs = startMs + Math.max(CHECKPOINT.ms, (performance.now() - startMs) / CHECKPOINT.share);
    },
  });
  return formatResult(result);
}
