import { requireOptions } from '@selora/dsp';
import type { BatchRunner } from '../../engine/runner.js';
import { schedule } from '../../engine/scheduler.js';
import type { Link } from '../../link/link.js';
import { countThreads, withThreads } from '../../node/pool.js';
import { currentProvenance } from '../../node/versions.js';
import { joinProvenances, type Provenances } from '../../result/provenance.js';
import { Campaign } from '../jobs.js';
import { Ledger, parseCheckpoint, type ReproductionCheckpoint } from '../ledger.js';
import { analyse, type Reproduction } from '../reproduction.js';

export interface ReproduceOptions {
  /** The frames to spend, as a multiple of the full run's: above 0, and at most 100. */
  readonly budget: number;
  /** 1 by default. The counts depend on it and on the budget alone. */
  readonly seed?: number;
  /** 1 to 256; by default, one for each core that this process may use. */
  readonly threads?: number;
  /** Called with a guess at how much is done, from 0 to 1. If it throws, so does the run. */
  readonly onProgress?: (fraction: number) => void;
  /** Called every two seconds, and when the counting ends for any reason. */
  readonly onCheckpoint?: (checkpoint: ReproductionCheckpoint) => void;
  /** A checkpoint to go on from. It must have this seed, and this budget or a lower one. */
  readonly resume?: ReproductionCheckpoint;
  /** Ends the run early, which then throws the signal's reason. */
  readonly signal?: AbortSignal;
}

const OPTIONS = [
  'budget',
  'seed',
  'threads',
  'onProgress',
  'onCheckpoint',
  'resume',
  'signal',
] as const;
const MAX_BUDGET = 100;
const CHECKPOINT_MS = 2000;

/** Measures the paper's table and figures, with its Algorithm 1 and with the search detector. */
export async function reproducePaper(options: ReproduceOptions): Promise<Reproduction> {
  requireOptions('reproducePaper', options, OPTIONS);
  const { budget, seed = 1, onProgress, onCheckpoint, signal } = options;
  if (!(budget > 0 && budget <= MAX_BUDGET)) {
    throw new RangeError(`budget must be above 0 and at most ${MAX_BUDGET}, got ${budget}`);
  }
  const resume = options.resume && parseCheckpoint(options.resume);
  const ledger = new Ledger({ seed, budget }, resume);
  const threads = countThreads(options.threads);
  const campaign = new Campaign(budget, ledger);
  const current = currentProvenance();
  const makers = (): Provenances =>
    joinProvenances(...(resume ? [resume] : []), ...(resume && !ledger.isAddedTo ? [] : [current]));

  let savedAtMs = performance.now();
  const save = (): void => {
    onCheckpoint?.({ formatVersion: 1, ...makers(), seed, budget, counts: ledger.counts });
    savedAtMs = performance.now();
  };
  const report = (): void => {
    onProgress?.(campaign.fraction);
    if (performance.now() - savedAtMs > CHECKPOINT_MS) save();
  };
  try {
    const url = new URL('./worker.js', import.meta.url);
    const isComplete = await withThreads(
      threads,
      url,
      undefined,
      (runners: readonly BatchRunner<Link>[]) =>
        schedule(runners, (finish) => campaign.run(finish), { signal, onProgress: report }),
    );
    if (!isComplete) signal?.throwIfAborted();
  } finally {
    save();
  }
  return analyse({ ...makers(), seed, budget }, campaign.measurements);
}
