import type { ChannelName } from '@selora/channel';
import { createOverlapGrid, Random } from '@selora/dsp';
import type { Plugins } from '../plugins.js';
import type { Shard } from '../result/schema.js';
import type { Scenario } from '../scenario/schema.js';
import { BurstTrial } from './burst-trial.js';
import { ReceiverTrial } from './receiver-trial.js';
import type { Trial } from './trial.js';

/** A run of frames at one SNR, for some detectors. Frames count from 0 within the shard. */
export interface Batch {
  readonly sf: number;
  readonly overlap: number;
  readonly channel: string;
  readonly snrDb: number;
  readonly start: number;
  readonly end: number;
  readonly detectors: readonly {
    readonly name: string;
    /** Frames before this one are counted already. */
    readonly start: number;
    /** After this many frame errors the point has surely stopped, so the rest may be skipped. */
    readonly errorsWanted: number;
  }[];
}

/** One detector's part of a batch. Frames are listed one by one so that a point can stop on any. */
export interface DetectorReport {
  symbolsPerFrame: number;
  bitsPerFrame: number;
  /** Four numbers for each frame with an error: its index, 1 if lost, symbol errors, bit errors. */
  readonly errors: number[];
}

export interface BatchReport {
  readonly detectors: readonly DetectorReport[];
  readonly milliseconds: number;
}

/** Somewhere to run batches, one at a time: this thread or another. */
export type BatchRunner = (batch: Batch) => Promise<BatchReport>;

/** Makes the function that runs batches. A frame depends on the seed, its point and its index. */
export function createBatchFunction(
  scenario: Scenario,
  shard: Shard,
  plugins: Plugins,
): (batch: Batch) => BatchReport {
  const random = new Random();
  // Batches come mostly in the order of the sweep, so keeping one trial keeps memory flat.
  let current: { key: string; trial: Trial } | undefined;

  function trialFor({ sf, overlap, channel }: Batch): Trial {
    const key = `${sf} ${overlap} ${channel}`;
    if (current?.key !== key) {
      const grid = createOverlapGrid({ sf, overlap, phaseLaw: scenario.phaseLaw });
      const trial = scenario.receiver
        ? new ReceiverTrial(grid, channel as ChannelName, scenario)
        : new BurstTrial(grid, channel, scenario, plugins);
      current = { key, trial };
    }
    return current.trial;
  }

  return (batch) => {
    const trial = trialFor(batch);
    const startMs = performance.now();
    const reports = batch.detectors.map(
      (): DetectorReport => ({ symbolsPerFrame: 0, bitsPerFrame: 0, errors: [] }),
    );
    const wanted = batch.detectors.map((detector) => detector.errorsWanted);
    const point = (Math.round(batch.snrDb * 1e9) * 16 + batch.sf) * 128 + batch.overlap;
    let frame = batch.start;
    const restart = (): Random => {
      random.reseed(scenario.seed, point, frame * shard.count + shard.index - 1);
      return random;
    };
    for (let active = wanted.length; frame < batch.end && active > 0; frame++) {
      trial.send(batch.snrDb, restart);
      for (let i = 0; i < reports.length; i++) {
        if (wanted[i] === 0 || frame < batch.detectors[i].start) continue;
        const outcome = trial.receive(batch.detectors[i].name);
        reports[i].symbolsPerFrame = outcome.symbols;
        reports[i].bitsPerFrame = outcome.bits;
        if (!outcome.lost && outcome.symbolErrors === 0) continue;
        reports[i].errors.push(frame, +outcome.lost, outcome.symbolErrors, outcome.bitErrors);
        if (outcome.lost && --wanted[i] === 0) active--;
      }
    }
    return { detectors: reports, milliseconds: performance.now() - startMs };
  };
}
